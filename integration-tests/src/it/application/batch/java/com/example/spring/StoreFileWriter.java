package com.example.spring;

import io.github.resourcestore.ResourceStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.ExitStatus;
import org.springframework.batch.core.listener.StepExecutionListener;
import org.springframework.batch.core.step.StepExecution;
import org.springframework.batch.infrastructure.item.Chunk;
import org.springframework.batch.infrastructure.item.ExecutionContext;
import org.springframework.batch.infrastructure.item.ItemStreamWriter;
import org.springframework.batch.infrastructure.item.file.ResourceAwareItemWriterItemStream;
import org.springframework.core.io.FileSystemResource;
import org.springframework.util.FileSystemUtils;

class StoreFileWriter<T> implements ItemStreamWriter<T>, StepExecutionListener {

    private final ResourceStore store;
    private final String path;
    private final ResourceAwareItemWriterItemStream<T> delegate;

    private String partial;
    private Path file;

    StoreFileWriter(ResourceStore store, String path, ResourceAwareItemWriterItemStream<T> delegate) {

        this.store = store;
        this.path = path;
        this.delegate = delegate;
    }

    @Override
    public void beforeStep(StepExecution step) {
        partial = path + "." + step.getJobExecution().getJobInstance().getId() + ".partial";
    }

    @Override
    public void open(ExecutionContext state) {
        try {
            file = Files.createTempDirectory("batch-").resolve("output");
            // A first run gets the old output, so that the delegate appends, replaces or refuses as it would on disk.
            String earlier = state.containsKey(partial) ? partial : path;
            if (store.exists(earlier)) {
                store.withLocalCopy(earlier, copy -> Files.move(copy, file));
            }
            // If this run is killed, no later one may take that file for its output.
            store.delete(partial);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        delegate.setResource(new FileSystemResource(file));
        delegate.open(state);
        state.putString(partial, "opened");
    }

    @Override
    public void write(Chunk<? extends T> items) throws Exception {
        delegate.write(items);
    }

    @Override
    public void update(ExecutionContext state) {
        delegate.update(state);
    }

    /** Batch only logs what this method or close() throws, so the step is failed by hand. */
    @Override
    public ExitStatus afterStep(StepExecution step) {
        try {
            delegate.close();
            store.writeFrom(step.getStatus() == BatchStatus.COMPLETED ? path : partial, new FileSystemResource(file));
            return null;
        } catch (RuntimeException ex) {
            step.addFailureException(ex);
            step.setStatus(BatchStatus.FAILED);
            // The output is gone, so a restart must begin at the first item.
            step.setExecutionContext(new ExecutionContext());
            return ExitStatus.FAILED;
        } finally {
            if (file != null) {
                FileSystemUtils.deleteRecursively(file.getParent().toFile());
            }
        }
    }
}
