package com.example.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.SweepResult;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLStreamException;
import javax.xml.transform.Result;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.launch.support.TaskExecutorJobLauncher;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JobRepositoryFactoryBean;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.item.file.FlatFileItemReader;
import org.springframework.batch.infrastructure.item.file.MultiResourceItemReader;
import org.springframework.batch.infrastructure.item.file.ResourceAwareItemWriterItemStream;
import org.springframework.batch.infrastructure.item.file.builder.FlatFileItemReaderBuilder;
import org.springframework.batch.infrastructure.item.file.builder.FlatFileItemWriterBuilder;
import org.springframework.batch.infrastructure.item.file.builder.MultiResourceItemReaderBuilder;
import org.springframework.batch.infrastructure.item.json.builder.JsonFileItemWriterBuilder;
import org.springframework.batch.infrastructure.item.xml.builder.StaxEventItemWriterBuilder;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.FileSystemResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.oxm.Marshaller;
import org.springframework.test.context.aot.DisabledInAotMode;
import org.springframework.util.Assert;
import org.springframework.util.xml.StaxUtils;

/** Written for Batch 6. The project on Boot 3 compiles it with Batch 5's package names. */
@DisabledInAotMode
@SuppressWarnings("removal")
class BatchTest {

    private static final String SCHEMA = "org/springframework/batch/core/schema-h2.sql";
    private static final Map<String, String> INPUT =
            Map.of("in/a.csv", "1\n2\n3\n", "in/b.csv", "4\n5\n", "in/c.txt", "6\n");
    private static final Map<String, String> OUTPUT = Map.of(
            "csv", "1\n2\n3\n4\n5\nend",
            "json", "[\n 1,\n 2,\n 3,\n 4,\n 5\n]\n",
            "xml", "<?xml version=\"1.0\" encoding=\"UTF-8\"?><all><n>1</n><n>2</n><n>3</n><n>4</n><n>5</n></all>");

    @TempDir
    Path temp;

    private final List<String> processed = new ArrayList<>();
    private final EmbeddedDatabase database = new EmbeddedDatabaseBuilder()
            .setType(EmbeddedDatabaseType.H2)
            .generateUniqueName(true)
            .addScript(SCHEMA)
            .build();
    private String poison = "";

    @AfterEach
    void stopDatabase() {
        database.shutdown();
    }

    private static ResourceAwareItemWriterItemStream<String> writerOf(String format) {
        return switch (format) {
            case "csv", "log" ->
                new FlatFileItemWriterBuilder<String>()
                        .name("out")
                        .resource(new FileSystemResource("unused"))
                        .lineSeparator("\n")
                        .lineAggregator(line -> line)
                        .append(format.equals("log"))
                        .footerCallback(out -> out.write("end"))
                        .build();
            case "json" ->
                new JsonFileItemWriterBuilder<String>()
                        .name("out")
                        .resource(new FileSystemResource("unused"))
                        .lineSeparator("\n")
                        .jsonObjectMarshaller(line -> line)
                        .build();
            default ->
                new StaxEventItemWriterBuilder<String>()
                        .name("out")
                        .resource(new FileSystemResource("unused"))
                        .rootTagName("all")
                        .marshaller(new Numbers())
                        .build();
        };
    }

    /** Each run has a reader, a writer and a local folder of its own, as on another machine. */
    private BatchStatus run(ApplicationContext context, String format) throws Exception {
        ResourceStore store = context.getBean(ResourceStore.class);
        JdbcTransactionManager transactions = new JdbcTransactionManager(database);
        JobRepositoryFactoryBean factory = new JobRepositoryFactoryBean();
        factory.setDataSource(database);
        factory.setTransactionManager(transactions);
        factory.afterPropertiesSet();
        JobRepository repository = factory.getObject();
        FlatFileItemReader<String> lines = new FlatFileItemReaderBuilder<String>()
                .name("lines")
                .lineMapper((line, number) -> line)
                .build();

        MultiResourceItemReader<String> reader = new MultiResourceItemReaderBuilder<String>()
                .name("in")
                .resources(context.getResources("store:in/*.csv"))
                .setStrict(true)
                .delegate(lines)
                .build();
        StoreFileWriter<String> writer = new StoreFileWriter<>(store, "out/all." + format, writerOf(format));

        Job job = new JobBuilder(format, repository)
                .start(new StepBuilder("copy", repository)
                        .<String, String>chunk(2)
                        .transactionManager(transactions)
                        .reader(reader)
                        .processor(this::process)
                        .writer(writer)
                        .build())
                .build();
        TaskExecutorJobLauncher launcher = new TaskExecutorJobLauncher();
        launcher.setJobRepository(repository);
        launcher.afterPropertiesSet();
        return launcher.run(job, new JobParameters()).getStatus();
    }

    private String process(String item) {
        Assert.state(!item.equals(poison), "The item is bad");
        processed.add(item);
        return item;
    }

    private static SpringApplicationBuilder application() {
        return Storage.application(WebApplicationType.NONE, INPUT)
                .properties("logging.level.org.springframework.batch=off");
    }

    @ParameterizedTest
    @EnumSource
    void theJobRestartsWhereItFailed(Storage storage) throws Exception {
        try (ConfigurableApplicationContext context = storage.start(temp, application())) {
            failAndRestart(context);
        }
    }

    @Test
    void onS3OnlyThePropertiesDiffer() throws Exception {
        try (S3ProxyServer server = new S3ProxyServer();
                ConfigurableApplicationContext context = application()
                        .properties("resource-store.location=s3://bucket/job")
                        .run(server.arguments().toArray(String[]::new))) {
            failAndRestart(context);
        }
    }

    private void failAndRestart(ApplicationContext context) throws Exception {
        ResourceStore store = context.getBean(ResourceStore.class);
        for (String format : OUTPUT.keySet()) {
            poison = "3";
            assertThat(run(context, format)).isEqualTo(BatchStatus.FAILED);
            assertThat(store.exists("out/all." + format)).isFalse();

            poison = "";
            processed.clear();
            assertThat(run(context, format)).isEqualTo(BatchStatus.COMPLETED);
            assertThat(processed).containsExactly("3", "4", "5");
            assertThat(store.readString("out/all." + format)).isEqualTo(OUTPUT.get(format));
        }
        assertThat(store.list("out")).hasSameSizeAs(OUTPUT.keySet());
    }

    @ParameterizedTest
    @EnumSource
    void aFailedUploadFailsTheJobAndTheRestartWritesItAll(Storage storage) throws Exception {
        try (ConfigurableApplicationContext context = storage.start(temp, application())) {
            ResourceStore store = context.getBean(ResourceStore.class);
            store.writeString("out/all.csv/in-the-way", "");
            assertThat(run(context, "csv")).isEqualTo(BatchStatus.FAILED);

            store.deleteAll("out/all.csv");
            assertThat(run(context, "csv")).isEqualTo(BatchStatus.COMPLETED);

            assertThat(store.readString("out/all.csv")).isEqualTo(OUTPUT.get("csv"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theDelegateDecidesWhatBecomesOfOldOutput(Storage storage) throws Exception {
        try (ConfigurableApplicationContext context = storage.start(temp, application())) {
            ResourceStore store = context.getBean(ResourceStore.class);
            for (String format : List.of("csv", "log")) {
                store.writeString("out/all." + format, "old\n");
                poison = "3";
                assertThat(run(context, format)).isEqualTo(BatchStatus.FAILED);
                poison = "";
                assertThat(run(context, format)).isEqualTo(BatchStatus.COMPLETED);
            }

            assertThat(store.readString("out/all.csv")).isEqualTo(OUTPUT.get("csv"));
            assertThat(store.readString("out/all.log")).isEqualTo("old\n" + OUTPUT.get("csv"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "json", "xml"})
    void whenTheOutputSoFarIsLostOneRestartFailsAndTheNextWritesItAll(String format) throws Exception {
        try (ConfigurableApplicationContext context = Storage.DISK.start(temp, application())) {
            ResourceStore store = context.getBean(ResourceStore.class);
            poison = "3";
            run(context, format);
            poison = "";
            store.deleteAll("out");
            store.writeString("out/all." + format, "old output that is longer than the new".repeat(9));

            assertThat(run(context, format)).isEqualTo(BatchStatus.FAILED);
            assertThat(run(context, format)).isEqualTo(BatchStatus.COMPLETED);

            assertThat(store.readString("out/all." + format)).isEqualTo(OUTPUT.get(format));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noFaultLetsTheJobReportSuccessWithOutputMissing(boolean restarted) {
        try (ConfigurableApplicationContext context = Storage.TEST_STORE.start(temp, application())) {
            CapturingResourceStore store = (CapturingResourceStore) context.getBean(ResourceStore.class);

            SweepResult result = store.sweepFaults(
                    () -> {
                        JdbcTemplate sql = new JdbcTemplate(database);
                        sql.execute("drop all objects");
                        sql.execute("runscript from 'classpath:" + SCHEMA + "'");
                        if (restarted) {
                            poison = "3";
                            run(context, "csv");
                            poison = "";
                        }
                        Assert.state(run(context, "csv") == BatchStatus.COMPLETED, "The job failed");
                    },
                    outcome -> {
                        if (outcome.succeeded() || store.exists("out/all.csv")) {
                            assertThat(store).file("out/all.csv").hasContent(OUTPUT.get("csv"));
                        }
                    });

            assertThat(result.cases()).isGreaterThan(20);
        }
    }

    private static final class Numbers implements Marshaller {

        @Override
        public boolean supports(Class<?> type) {
            return true;
        }

        @Override
        public void marshal(Object item, Result result) throws IOException {
            XMLEventFactory events = XMLEventFactory.newFactory();
            try {
                XMLEventWriter out = StaxUtils.getXMLEventWriter(result);
                out.add(events.createStartElement("", "", "n"));
                out.add(events.createCharacters(item.toString()));
                out.add(events.createEndElement("", "", "n"));
            } catch (XMLStreamException ex) {
                throw new IOException(ex);
            }
        }
    }
}
