package io.github.resourcestore.testbed;

import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

/** The same game on S3Proxy, with names that stay clear of the differences that {@link S3IT} declares. */
class FakeAgainstS3IT {

    private static S3ProxyServer server;

    private int game;

    @BeforeContainer
    static void start() throws Exception {
        server = new S3ProxyServer();
    }

    @AfterContainer
    static void stop() throws IOException {
        server.close();
    }

    @Provide
    Arbitrary<List<Player.Step>> games() {
        int longest = Integer.getInteger("s3.steps", 30);
        return gamesForS3().map(steps -> steps.subList(0, Math.min(steps.size(), longest)));
    }

    static Arbitrary<List<Player.Step>> gamesForS3() {
        return Player.games(
                Arbitraries.of("a.txt", "a/b.txt", "a/b/a b+#.json", "a-b.txt", "a0.txt", "d/[x] é%20.pdf", "../x"),
                Arbitraries.of("", "a", "a/b", "d", "none"));
    }

    @Property(seed = "20261218", tries = 20, edgeCases = EdgeCasesMode.NONE)
    void theFakeBehavesLikeS3(@ForAll("games") List<Player.Step> steps) {
        Player.assertSameAsTheFake(
                new DefaultResourceStore(new S3Backend(server.client(), S3ProxyServer.BUCKET, "game " + game++)),
                steps);
    }
}
