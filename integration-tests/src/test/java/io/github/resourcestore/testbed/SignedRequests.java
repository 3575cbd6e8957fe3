package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;

/** Follows a store's signed requests with curl, a client that knows nothing of this project. */
final class SignedRequests {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private SignedRequests() {}

    /** The reply's status line, headers and body. */
    private static String curl(String method, String url, Map<String, String> headers, String body) throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                "curl",
                "--silent",
                "--show-error",
                "--include",
                "--noproxy",
                "*",
                "--globoff",
                "--request",
                method,
                url);
        headers.forEach((name, value) -> command.command().addAll(List.of("--header", name + ": " + value)));
        if (method.equals("PUT")) {
            command.command().addAll(List.of("--data-raw", body));
        }
        try {
            return ChildJvm.run(command);
        } catch (IOException ex) {
            return Assumptions.abort("curl is not installed");
        }
    }

    static String follow(SignedRequest signed, String body) throws Exception {
        return curl(signed.method(), signed.uri().toString(), signed.headers(), body);
    }

    static void assertThatTheyWork(ResourceStore store) throws Exception {
        String path = "d/é a+b&c%20.bin";
        SignedRequest upload = store.signUpload(
                path,
                MINUTE,
                10,
                CREATE_NEW,
                WriteOption.contentType("image/png"),
                WriteOption.cacheControl("max-age=5"),
                WriteOption.metadata("original_name", "résumé"));
        assertThat(follow(upload, "too many bytes")).matches("(?s)HTTP/1.1 4(03|13).*");
        assertThat(follow(upload, "too few")).matches("(?s)HTTP/1.1 40[03].*");
        Map<String, String> asPage = new HashMap<>(upload.headers());
        asPage.replaceAll((name, value) -> value.replace("image/png", "text/html"));
        assertThat(curl("PUT", upload.uri().toString(), asPage, "0123456789")).startsWith("HTTP/1.1 403");
        assertThat(store.exists(path)).isFalse();
        assertThat(follow(upload, "0123456789")).startsWith("HTTP/1.1 200");
        assertThat(follow(upload, "9876543210")).startsWith("HTTP/1.1 412");
        assertThat(store.metadata(path).custom()).isEqualTo(Map.of("original_name", "résumé"));

        SignedRequest download = store.signDownload(path, MINUTE, "é \"1\"\r\n.png");
        String url = download.uri().toString();
        assertThat(follow(download, ""))
                .containsIgnoringCase("Content-Type: image/png")
                .containsIgnoringCase("Cache-Control: max-age=5")
                .contains("attachment; filename=\"_ _1___.png\"; filename*=UTF-8''%C3%A9%20%221%22%0D%0A.png")
                .endsWith("0123456789");
        assertThat(curl("GET", url, Map.of("Range", "bytes=2-3"), ""))
                .startsWith("HTTP/1.1 206")
                .endsWith("\n23");
        assertThat(curl("GET", url.replace(".bin", ".txt"), Map.of(), "")).startsWith("HTTP/1.1 403");
        assertThat(curl("PUT", url, Map.of("Content-Type", "image/png"), "other"))
                .startsWith("HTTP/1.1 403");

        SignedRequest cacheable = store.signCacheableDownload(path, MINUTE.multipliedBy(600));
        assertThat(follow(cacheable, ""))
                .startsWith("HTTP/1.1 200")
                .containsIgnoringCase("Cache-Control: max-age=5")
                .endsWith("0123456789");
        assertThat(cacheable.expiresAt().getEpochSecond() % 36_000).isZero();

        SignedRequest update = store.signUpload(
                path,
                MINUTE,
                0,
                WriteOption.ifVersion(store.stat(path).orElseThrow().version()));
        assertThat(follow(update, "")).startsWith("HTTP/1.1 200");
        assertThat(follow(update, "")).startsWith("HTTP/1.1 412");
        assertThat(store.readBytes(path)).isEmpty();
    }
}
