package org.example.transactions;

import java.util.concurrent.CompletableFuture;
import org.springframework.transaction.TransactionDefinition;

/** A transaction on a thread of its own, which has done its work and waits to be ended. */
final class OpenTransaction {
    private final CompletableFuture<Boolean> commit = new CompletableFuture<>();
    private final CompletableFuture<Void> ended;

    OpenTransaction(Database database, Runnable work) {
        CompletableFuture<Void> worked = new CompletableFuture<>();
        ended = CompletableFuture.runAsync(
                () -> database.run(TransactionDefinition.PROPAGATION_REQUIRED, commit::join, () -> {
                    work.run();
                    worked.complete(null);
                }),
                task -> new Thread(task).start());
        CompletableFuture.anyOf(worked, ended).join();
    }

    void end(boolean withCommit) {
        commit.complete(withCommit);
        ended.join();
    }
}
