package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * One transaction on H2 with a {@code NESTED} one for each item, which writes a file in memory. A tenth of them fail.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 8)
@Measurement(iterations = 8)
public class NestedTransactions {

    @Param({"10000", "20000", "40000"})
    public int items;

    @Benchmark
    public void store() {
        run(new DefaultResourceStore(new MemoryBackend()).transactional());
    }

    @Benchmark
    public void withoutTheView() {
        run(new DefaultResourceStore(new MemoryBackend()));
    }

    private void run(ResourceStore files) {
        JdbcTransactionManager manager = new JdbcTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        TransactionTemplate nested = new TransactionTemplate(manager);
        nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
        new TransactionTemplate(manager).executeWithoutResult(outer -> {
            for (int i = 0; i < items; i++) {
                int item = i;
                nested.executeWithoutResult(status -> {
                    files.writeString("item-" + item, "content");
                    if (item % 10 == 9) {
                        status.setRollbackOnly();
                    }
                });
            }
        });
    }
}
