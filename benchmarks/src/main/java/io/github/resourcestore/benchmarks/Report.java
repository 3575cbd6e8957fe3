package io.github.resourcestore.benchmarks;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs the benchmarks in several rounds, and prints the store's time divided by each peer's: the median over the
 * rounds, and the range. Rounds keep a machine that drifts from favouring whichever ran first.
 */
public final class Report {

    private Report() {}

    /**
     * Takes a pattern for the classes to run, a number of rounds, and parameters such as {@code size=1KB}. All are
     * optional.
     */
    public static void main(String[] args) throws Exception {
        String filter = args.length > 0 ? args[0] : ".";
        int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 3;
        String s3Proxy = s3Proxy();
        Map<String, Map<String, List<Double>>> times = new LinkedHashMap<>();
        for (int round = 1; round <= rounds; round++) {
            System.err.println("Round " + round + " of " + rounds);
            OptionsBuilder options = new OptionsBuilder();
            options.include(filter)
                    .forks(1)
                    .timeUnit(TimeUnit.MICROSECONDS)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .jvmArgs(
                            "-Xms2g",
                            "-Xmx2g",
                            "-XX:+AlwaysPreTouch",
                            "-Ds3proxy.jar=" + s3Proxy,
                            "-Ds3proxy.lenient=true",
                            "-Daws.disableEc2Metadata=true",
                            "-Dlogback.configurationFile=quiet-logback.xml");
            Stream.of(args)
                    .skip(2)
                    .map(parameter -> parameter.split("=", 2))
                    .forEach(pair -> options.param(pair[0], pair[1].split(",", -1)));
            for (RunResult result : new Runner(options.build()).run()) {
                BenchmarkParams params = result.getParams();
                String benchmark = params.getBenchmark()
                        .substring(Report.class.getPackageName().length() + 1);
                int dot = benchmark.lastIndexOf('.');
                String work = benchmark.substring(0, dot)
                        + params.getParamsKeys().stream()
                                .map(key -> " " + key + "=" + params.getParam(key))
                                .collect(Collectors.joining());
                double score = result.getPrimaryResult().getScore();
                times.computeIfAbsent(work, key -> new TreeMap<>())
                        .computeIfAbsent(benchmark.substring(dot + 1), key -> new ArrayList<>())
                        .add(params.getMode() == Mode.Throughput ? 1 / score : score);
            }
        }
        print(times);
        if (times.keySet().stream().anyMatch(work -> work.startsWith(S3Transfers.class.getSimpleName()))) {
            System.setProperty("s3proxy.jar", s3Proxy);
            System.setProperty("aws.disableEc2Metadata", "true");
            System.setProperty("logback.configurationFile", "quiet-logback.xml");
            S3Transfers.printRequestCounts();
        }
    }

    private static void print(Map<String, Map<String, List<Double>>> times) {
        System.out.println("| Work | Peer | Store, µs | Peer, µs | Store ÷ peer | Range |\n|---|---|--:|--:|--:|--:|");
        times.forEach((work, subjects) -> subjects.forEach((peer, peerTimes) -> {
            List<Double> own = subjects.get("store");
            if (own != null && !peer.equals("store")) {
                List<Double> ratios = IntStream.range(0, own.size())
                        .mapToObj(i -> own.get(i) / peerTimes.get(i))
                        .toList();
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %s | %,.2f | %,.2f | %.3f | %.3f to %.3f |%n",
                        work,
                        peer,
                        median(own),
                        median(peerTimes),
                        median(ratios),
                        Collections.min(ratios),
                        Collections.max(ratios));
            }
        }));
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    static String s3Proxy() {
        return targetFolder()
                .resolve("../../integration-tests/target/s3proxy.jar")
                .normalize()
                .toString();
    }

    static Path targetFolder() {
        URI jar = URI.create(
                Report.class.getProtectionDomain().getCodeSource().getLocation().toString());
        return Objects.requireNonNull(Path.of(jar).getParent());
    }
}
