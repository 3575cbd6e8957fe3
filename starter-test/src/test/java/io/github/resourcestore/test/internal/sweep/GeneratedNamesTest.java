package io.github.resourcestore.test.internal.sweep;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepAction;
import io.github.resourcestore.test.SweepCheck;
import io.github.resourcestore.test.SweepOutcome;
import io.github.resourcestore.test.SweepResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Sweeps over code that makes its names up, or works on a pool. {@code -Dsweeps=200} repeats the two that users write most. */
@ExtendWith(ResourceStoreExtension.class)
class GeneratedNamesTest {
    private static final int SWEEPS = Integer.getInteger("sweeps", 3);
    private static final Path FOLDER = Path.of("generated-names").toAbsolutePath();
    private static final List<String> REGIONS = List.of("north", "east", "south", "west");

    private final ExecutorService pool = Executors.newFixedThreadPool(4);
    private final CapturingResourceStore store;

    GeneratedNamesTest(CapturingResourceStore store) {
        this.store = store;
    }

    @AfterEach
    void stopPool() {
        pool.shutdown();
    }

    private static void upload(String content) throws IOException {
        Path folder = Files.createDirectories(FOLDER.resolve("docs"));
        Path part = Files.createTempFile(folder, "upload", ".part");
        try {
            Files.writeString(part, content);
            Files.move(part, folder.resolve(UUID.randomUUID() + ".pdf"), ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    /** It gives up at the first task that has failed, while the others go on. */
    private void onThePool(Task task) throws Exception {
        List<Future<Object>> results = REGIONS.stream()
                .map(region -> pool.<Object>submit(() -> {
                    task.run(region);
                    return region;
                }))
                .toList();
        for (Future<Object> result : results) {
            result.get();
        }
    }

    private void export(boolean atomically) throws Exception {
        onThePool(region -> {
            LocalDateTime now = LocalDateTime.now(ZoneOffset.UTC);
            Path folder = Files.createDirectories(FOLDER.resolve("exports/" + now.toLocalDate()));
            Path file = folder.resolve(region + "_"
                    + DateTimeFormatter.ofPattern("yyyyMMdd_HHmmss").format(now) + ".csv");
            Path written = Files.writeString(atomically ? folder.resolve(region + ".tmp") : file, region.repeat(10));
            if (atomically) {
                Files.move(written, file, ATOMIC_MOVE);
            }
        });
    }

    private void assertWholeExports(SweepOutcome outcome) {
        for (String path : store.pathsOf("exports/**/*.csv")) {
            assertThat(store)
                    .file(path)
                    .hasContent(path.replaceAll(".*/|_.*", "").repeat(10));
        }
        assertThat(!outcome.succeeded() || store.pathsOf("exports/**/*.csv").size() == 4)
                .isTrue();
    }

    @Test
    void anUploadUnderAUuidHasTheSameVerdictEachTime() {
        store.mount(FOLDER);
        Set<String> verdicts = new HashSet<>();
        for (int i = 0; i < SWEEPS; i++) {
            verdicts.add(store.sweepFaults(() -> upload("content"), outcome -> {
                        assertThat(store).files("docs/*.pdf").hasSizeGreaterThanOrEqualTo(outcome.succeeded() ? 1 : 0);
                        store.pathsOf("docs/*.pdf")
                                .forEach(path -> assertThat(store).file(path).hasContent("content"));
                    })
                    .toString());
        }
        assertThat(verdicts).singleElement().asString().contains("cases passed");
    }

    @Test
    void aDatedExportOnAPoolHasTheSameVerdictEachTime() {
        store.mount(FOLDER);
        for (int i = 0; i < SWEEPS; i++) {
            assertThat(store.sweepFaults(() -> export(true), this::assertWholeExports))
                    .hasToString("48 cases passed at 8 I/O points");
            assertThatThrownBy(() -> store.sweepFaults(() -> export(false), this::assertWholeExports))
                    .hasMessageMatching("(?s)\\d+ of 32 sweep cases failed.*");
        }
    }

    @Test
    void eachFileOfAPoolIsFailedAlthoughItsNameChanges() {
        AtomicInteger clock = new AtomicInteger();
        List<String> failed = new ArrayList<>();

        store.sweepFaults(
                () -> onThePool(
                        region -> store.writeString(clock.incrementAndGet() + "000/" + region + ".csv", region)),
                outcome -> outcome.faultedOperation()
                        .ifPresent(operation -> failed.add(operation.path().replaceAll(".*/", ""))));

        assertThat(failed.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting())))
                .containsOnly(
                        Map.entry("north.csv", 8L),
                        Map.entry("east.csv", 8L),
                        Map.entry("south.csv", 8L),
                        Map.entry("west.csv", 8L));
    }

    @Test
    void namelessFilesOfVeryDifferentSizesOnAPoolAreSwept() {
        List<SweepOutcome> outcomes = new ArrayList<>();

        SweepResult result = store.sweepFaults(
                () -> onThePool(region -> store.writeBytes(
                        "docs/" + UUID.randomUUID(),
                        new byte[REGIONS.indexOf(region) * REGIONS.indexOf(region) * 1000])),
                outcomes::add);

        assertThat(result.cases()).isEqualTo(30);
        assertThat(outcomes.subList(1, outcomes.size()))
                .hasSize(30)
                .allMatch(outcome -> outcome.faultedOperation().isPresent() && !outcome.succeeded());
    }

    @Test
    void aClockThatGivesTwoWritesOneNameOnlySometimesIsNoObstacle() {
        AtomicInteger runs = new AtomicInteger();

        SweepResult result = store.sweepFaults(
                () -> {
                    int run = runs.incrementAndGet();
                    store.writeString("log-" + run, "one");
                    store.writeString("log-" + run + (run == 1 ? "" : "b"), "two");
                },
                outcome -> {});

        assertThat(result.cases()).isEqualTo(16);
    }

    @Test
    void aGeneratedNameDoesNotTakeThePlaceOfAFixedOne() {
        AtomicInteger runs = new AtomicInteger();
        List<String> failed = new ArrayList<>();

        store.sweepFaults(
                () -> {
                    List<String> names = new ArrayList<>(List.of("index", "x" + runs.incrementAndGet()));
                    Collections.rotate(names, runs.get() > 2 ? 1 : 0);
                    names.forEach(store::exists);
                },
                outcome -> outcome.faultedOperation()
                        .ifPresent(operation -> failed.add(operation.path().substring(0, 1))));

        assertThat(failed).containsExactly("i", "i", "x", "x");
    }

    @Test
    void aWordThatTwoRandomNamesShareByChanceDoesNotSwapThem() {
        Random random = new Random(1);
        for (int i = 0; i < 20; i++) {
            List<String> names = new ArrayList<>();
            List<Integer> failed = new ArrayList<>();

            store.sweepFaults(
                    () -> {
                        names.clear();
                        for (int file = 0; file < 2; file++) {
                            names.add("blobs/" + random.nextInt(2) + "/" + UUID.randomUUID());
                            store.exists(names.get(file));
                        }
                    },
                    outcome -> outcome.faultedOperation()
                            .ifPresent(operation -> failed.add(names.indexOf(operation.path()))));

            assertThat(failed).containsExactly(0, 0, 1, 1);
        }
    }

    @Test
    void anUnrelatedFileDoesNotStandForAFixedName() {
        AtomicInteger runs = new AtomicInteger();

        assertThatThrownBy(() -> store.sweepFaults(
                        () -> store.writeString(
                                runs.incrementAndGet() <= 3 ? "out/report.csv" : "out/fallback.csv", "x"),
                        outcome -> {}))
                .hasMessageContaining("it did not reach point 1, write 'out/report.csv'");
    }

    @Test
    void aClockThatMovesOnAfterTheCleanRunsKeepsEachFileItsCases() {
        AtomicInteger runs = new AtomicInteger();
        List<String> failed = new ArrayList<>();

        store.sweepFaults(
                () -> {
                    String time = runs.incrementAndGet() <= 4 ? "115959" : "120000";
                    onThePool(region -> store.exists(time + "/" + region));
                },
                outcome -> outcome.faultedOperation()
                        .ifPresent(operation -> failed.add(operation.path().substring(7))));

        assertThat(failed)
                .containsExactlyInAnyOrder("north", "north", "east", "east", "south", "south", "west", "west");
    }

    @Test
    void aPlainThreadThatIsStillWorkingEndsBeforeTheCheck() {
        store.sweepOnly("delete 'second':2.1:open:once");

        store.sweepFaults(
                () -> {
                    CountDownLatch begun = new CountDownLatch(1);
                    Thread worker = new Thread(() -> {
                        store.delete("first");
                        begun.countDown();
                        byte[] noise = new byte[20_000_000];
                        new Random(1).nextBytes(noise);
                        store.writeString("last", "" + noise[0]);
                    });
                    worker.start();
                    begun.await();
                    store.delete("second");
                    worker.join();
                },
                outcome -> assertThat(store).hasOnlyFiles("last"));
    }

    @Test
    void aTaskThatIsStillWaitingWhenTheActionGivesUpEndsBeforeTheCheck() {
        store.sweepOnly("1:open:once");

        store.sweepFaults(
                () -> {
                    Future<?> first = pool.submit(() -> store.delete("first"));
                    Future<?> second = pool.submit(() -> {
                        Throwable unused = catchThrowable(first::get);
                        new CountDownLatch(1).await(60, TimeUnit.MILLISECONDS);
                        return store.writeString("second", "x");
                    });
                    first.get();
                    second.get();
                },
                outcome -> assertThat(store).hasOnlyFiles("second"));

        assertThat(store).hasOnlyFiles();
    }

    @Test
    void theReportHasTheNamesOfTheFailingRun() {
        List<String> names = new ArrayList<>();

        Throwable report = catchThrowable(() ->
                store.sweepFaults(() -> store.writeString(UUID.randomUUID() + ".pdf", "x"), outcome -> {
                    outcome.faultedOperation().ifPresent(operation -> names.add(operation.path()));
                    assertThat(outcome.succeeded()).isTrue();
                }));

        assertThat(report)
                .hasMessageContainingAll(
                        "I/O point 1, write '" + names.get(0) + "', failed at its start",
                        "1:open:from-then-on  write '" + names.get(1) + "'");
    }

    @Test
    void theReplayLineOfAPoolFindsItsFileOnAnotherDay() {
        AtomicInteger day = new AtomicInteger(100);
        SweepAction action = () -> {
            int today = day.incrementAndGet();
            onThePool(region -> store.writeString(today + "/" + region + " \"q\".csv", region));
        };
        SweepCheck check = outcome -> assertThat(outcome.stage().equals(Optional.of(FaultStage.COMMIT))
                        && outcome.faultedOperation().orElseThrow().path().contains("south"))
                .isFalse();
        String line = catchThrowable(() -> store.sweepFaults(action, check))
                .getMessage()
                .replaceAll("(?s).*store.sweepOnly\\(\"(.*)\"\\);.*", "$1");

        assertThat(line).matches("write '101/south \\\\\"q\\\\\".csv':\\d.1:commit:once");
        store.sweepOnly(line.replace("\\\"", "\""));
        for (int i = 0; i < 10; i++) {
            assertThatThrownBy(() -> store.sweepFaults(action, check))
                    .hasMessageStartingWith("1 of 1 sweep case failed");
        }
    }

    @Test
    void theReplayLineOfNamelessFilesGoesByTheirOrder() {
        List<Long> sizes = new ArrayList<>();
        store.sweepOnly("write 'docs/" + UUID.randomUUID() + "':2.1:after-commit:once");

        store.sweepFaults(
                () -> {
                    for (int size = 1; size <= 3; size++) {
                        store.writeBytes("docs/" + UUID.randomUUID().toString().replace("-", ""), new byte[size]);
                    }
                },
                outcome -> outcome.faultedOperation().ifPresent(operation -> sizes.add(operation.bytes())));

        assertThat(sizes).containsExactly(2L);
    }

    @Test
    void aNumberedIdStillServesWorkOnSeveralThreads() {
        List<String> failed = new ArrayList<>();
        store.sweepOnly("2:commit:once");

        store.sweepFaults(
                () -> {
                    for (String region : REGIONS) {
                        pool.submit(() -> store.writeString(region, region)).get();
                    }
                },
                outcome -> outcome.faultedOperation().ifPresent(operation -> failed.add(operation.path())));

        assertThat(failed).containsExactly("east");
    }

    @Test
    void aPoolWhoseIoReallyDiffersIsToldSo() {
        AtomicInteger runs = new AtomicInteger();

        assertThatThrownBy(() -> store.sweepFaults(
                        () -> {
                            boolean first = runs.incrementAndGet() == 1;
                            onThePool(region -> {
                                if (first || !region.equals("west")) {
                                    store.writeString(region, region);
                                }
                            });
                        },
                        outcome -> {}))
                .hasMessageStartingWith(
                        "The action's I/O changes between clean runs. It first made 4 WRITE operations and then 3.");
    }

    @Test
    void aPointThatLaterRunsSkipIsNotPassedOnAnotherFile() {
        AtomicInteger runs = new AtomicInteger();

        assertThatThrownBy(() -> store.sweepFaults(
                        () -> {
                            store.writeString("part-1", "1");
                            if (runs.incrementAndGet() <= 2) {
                                store.writeString("part-2", "2");
                            }
                        },
                        outcome -> {}))
                .hasMessageStartingWith(
                        "The action's I/O changes between runs: it did not reach point 2, write 'part-2'");
    }

    private interface Task {
        void run(String region) throws Exception;
    }
}
