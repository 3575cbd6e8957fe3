package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** What racing threads do, and what must hold afterwards. Each turn that claims something reports it. */
enum Race {
    INCREMENT {
        @Override
        String turn(ResourceStore store, String racer, int turn) {
            while (true) {
                Optional<ResourceInfo> seen = store.stat("counter");
                int next = seen.isEmpty() ? 1 : Integer.parseInt(store.readString("counter")) + 1;
                if (wins(() -> store.writeString(
                        "counter",
                        "%09d".formatted(next),
                        seen.map(info -> WriteOption.ifVersion(info.version())).orElse(CREATE_NEW)))) {
                    return String.valueOf(next);
                }
            }
        }

        @Override
        void check(ResourceStore store, List<String> claims, int racers, int turns) {
            assertThat(Integer.parseInt(store.readString("counter"))).isEqualTo(racers * turns);
            assertThat(new HashSet<>(claims)).hasSize(racers * turns);
        }
    },
    CREATE {
        @Override
        String turn(ResourceStore store, String racer, int turn) {
            return wins(() -> store.writeString("new/" + turn, racer, CREATE_NEW)) ? "new/" + turn + "=" + racer : null;
        }

        @Override
        void check(ResourceStore store, List<String> claims, int racers, int turns) {
            assertThat(store.find("new/*")
                            .map(file -> file.path() + "=" + store.readString(file.path()))
                            .sorted()
                            .toList())
                    .hasSize(turns)
                    .isEqualTo(claims.stream().sorted().toList());
        }
    },
    EXTEND {
        @Override
        String turn(ResourceStore store, String racer, int turn) {
            String line = (racer + "/" + turn + " ")
                    .repeat(turn % 100 == 0 ? 5000 : 1)
                    .strip();
            store.writeString("log", line + "\n", APPEND);
            return line;
        }

        @Override
        void check(ResourceStore store, List<String> claims, int racers, int turns) {
            assertThat(store.readLines("log").stream().sorted().toList())
                    .hasSize(racers * turns)
                    .isEqualTo(claims.stream().sorted().toList());
        }
    },
    /** Large appends, made without the root's lock, among small ones and readers. Each record repeats one byte. */
    EXTEND_BY_MUCH {
        private static final int RECORD = 1_100_000;

        @Override
        String turn(ResourceStore store, String racer, int turn) {
            if (turn % 50 == 0) {
                byte[] record = new byte[RECORD];
                Arrays.fill(record, (byte) racer.hashCode());
                store.writeBytes(racer, record);
                if (turn % 100 == 0) {
                    store.move(racer, "big", APPEND);
                } else {
                    store.writeBytes("big", record, APPEND);
                }
                return racer;
            }
            if (turn % 5 == 0) {
                store.writeBytes("small", new byte[1], APPEND);
            }
            assertThat(store.stat("big").orElseThrow().size() % RECORD).isZero();
            return null;
        }

        @Override
        void check(ResourceStore store, List<String> claims, int racers, int turns) {
            assertThat(store.stat("big").orElseThrow().size()).isEqualTo((long) claims.size() * RECORD);
            store.read("big", in -> {
                for (byte[] record = in.readNBytes(RECORD); record.length > 0; record = in.readNBytes(RECORD)) {
                    assertThat(Arrays.mismatch(record, 1, RECORD, record, 0, RECORD - 1))
                            .isEqualTo(-1);
                }
                return claims;
            });
        }
    },
    DELETE_BESIDE_WRITES {
        @Override
        String turn(ResourceStore store, String racer, int turn) {
            String path = "shared/deep/" + racer;
            store.writeString(path, racer + turn);
            assertThat(store.find("shared/**")).extracting(ResourceInfo::path).contains(path);
            assertThat(store.readString(path)).isEqualTo(racer + turn);
            store.delete(path);
            return racer + "/" + turn;
        }

        @Override
        void check(ResourceStore store, List<String> claims, int racers, int turns) {
            assertThat(claims).hasSize(racers * turns);
            assertThat(store.list("")).isEmpty();
        }
    };

    abstract String turn(ResourceStore store, String racer, int turn);

    abstract void check(ResourceStore store, List<String> claims, int racers, int turns);

    static boolean wins(Runnable write) {
        try {
            write.run();
            return true;
        } catch (ResourceConflictException ex) {
            return false;
        }
    }

    List<String> run(ResourceStore store, String name, int turns) {
        ExecutorService pool = Executors.newFixedThreadPool(Worker.THREADS);
        try {
            List<CompletableFuture<List<String>>> racers = IntStream.range(0, Worker.THREADS)
                    .mapToObj(thread -> CompletableFuture.supplyAsync(
                            () -> IntStream.range(0, turns)
                                    .mapToObj(turn -> turn(store, name + thread, turn))
                                    .filter(Objects::nonNull)
                                    .toList(),
                            pool))
                    .toList();
            return racers.stream().flatMap(racer -> racer.join().stream()).toList();
        } finally {
            pool.shutdownNow();
        }
    }

    /** Races two processes, and checks the result through a store at the same place. */
    void inTwoProcesses(Object place, ResourceStore store, int turns) throws Exception {
        between(worker("race", place, "a", turns), worker("race", place, "b", turns), store, turns);
    }

    ProcessBuilder worker(String job, Object place, String name, int turns) {
        return ChildJvm.command(Worker.class, "256m", job, place, this, name, turns);
    }

    void between(ProcessBuilder first, ProcessBuilder second, ResourceStore store, int turns) throws Exception {
        try (ChildJvm one = ChildJvm.start(first);
                ChildJvm two = ChildJvm.start(second)) {
            one.await("ready");
            two.await("ready");
            one.go();
            two.go();
            check(
                    store,
                    (one.finish() + "\n" + two.finish())
                            .lines()
                            .filter(line -> !line.isEmpty())
                            .toList(),
                    2 * Worker.THREADS,
                    turns);
        }
    }
}
