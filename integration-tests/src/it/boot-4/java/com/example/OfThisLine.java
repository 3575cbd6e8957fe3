package com.example;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.batch.infrastructure.item.Chunk;
import org.springframework.batch.infrastructure.item.ExecutionContext;
import org.springframework.batch.infrastructure.item.file.builder.FlatFileItemWriterBuilder;
import org.springframework.batch.infrastructure.item.json.builder.JsonFileItemWriterBuilder;
import org.springframework.batch.infrastructure.item.support.AbstractFileItemWriter;
import org.springframework.core.io.FileSystemResource;
import org.springframework.integration.file.outbound.FileWritingMessageHandler;
import org.springframework.messaging.MessageHandler;
import tools.jackson.databind.json.JsonMapper;

/** Calls into libraries whose packages differ between the Boot lines. */
public final class OfThisLine {

    private OfThisLine() {}

    public static MessageHandler fileAdapter(File folder) {
        FileWritingMessageHandler adapter = new FileWritingMessageHandler(folder);
        adapter.setExpectReply(false);
        return adapter;
    }

    public static JsonMapper jsonMapper() {
        return new JsonMapper();
    }

    public static Object jsonThroughAFile(File file) throws Exception {
        new JsonMapper().writeValue(file, List.of("é", 1));
        return new JsonMapper().readTree(file);
    }

    /** The second run cuts off what the first wrote after its last saved state. */
    public static Object writeWithARestart(Path root) throws Exception {
        List<Supplier<AbstractFileItemWriter<String>>> writers = List.of(
                () -> new FlatFileItemWriterBuilder<String>()
                        .name("flat")
                        .resource(new FileSystemResource(root + "/out/a.csv"))
                        .lineAggregator(line -> line)
                        .build(),
                () -> new JsonFileItemWriterBuilder<String>()
                        .name("json")
                        .resource(new FileSystemResource(root + "/out/a.json"))
                        .jsonObjectMarshaller(line -> line)
                        .build());
        for (Supplier<AbstractFileItemWriter<String>> writer : writers) {
            ExecutionContext state = new ExecutionContext();
            for (String item : List.of("1", "2")) {
                AbstractFileItemWriter<String> run = writer.get();
                run.open(state);
                run.write(Chunk.of(item));
                run.update(state);
                run.write(Chunk.of("0"));
                run.close();
            }
        }
        return Files.readAllLines(root.resolve("out/a.csv"));
    }
}
