package io.github.resourcestore.internal.download;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceInfo;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownloadPlanTest {
    private static final ResourceInfo FILE = ResourceInfo.file("a", 10, Instant.parse("2020-01-10T12:00:00.5Z"), "v");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET  | Accept: */*                                  | 200
            GET  | If-Match: "x", "v"                           | 200
            GET  | If-Match: *                                  | 200
            GET  | If-Match: W/"v"                              | 412
            GET  | If-Match: "v" & If-Unmodified-Since: EARLIER | 200
            GET  | If-Match: "x" & If-None-Match: "v"           | 412
            GET  | If-Unmodified-Since: EARLIER                 | 412
            GET  | If-Unmodified-Since: THEN                    | 200
            GET  | If-Unmodified-Since: never                   | 200
            GET  | If-None-Match: "x", W/"v"                    | 304
            HEAD | If-None-Match: *                             | 304
            POST | If-None-Match: "v"                           | 200
            GET  | If-None-Match: "x" & If-Modified-Since: THEN | 200
            GET  | If-Modified-Since: THEN                      | 304
            GET  | If-Modified-Since: EARLIER                   | 200
            GET  | If-Modified-Since: never                     | 200
            GET  | If-None-Match: "v" & Range: bytes=50-        | 304
            GET  | If-None-Match: "x" & Range: bytes=50-        | 416
            GET  | Range: bytes=2-4                             | 206 2-4
            GET  | Range: bytes=0-                              | 206 0-9
            GET  | Range: bytes=5-99                            | 206 5-9
            GET  | Range: bytes=-3                              | 206 7-9
            GET  | Range: bytes=-99                             | 206 0-9
            GET  | Range: bytes=8-9,0-1                         | 206 8-9 0-1
            GET  | Range: bytes=-0                              | 416
            GET  | Range: bytes=10-,20-                         | 416
            GET  | Range: bytes=0-1,50-60                       | 200
            GET  | Range: bytes=0-4,5-9                         | 200
            GET  | Range: bytes=4-2                             | 200
            GET  | Range: lines=1                               | 200
            HEAD | Range: bytes=50-                             | 200
            GET  | Range: bytes=2-4 & If-Range: "v"             | 206 2-4
            GET  | Range: bytes=2-4 & If-Range: "x"             | 200
            GET  | Range: bytes=2-4 & If-Range: THEN            | 200
            """)
    void theAnswer(String method, String request, String expected) {
        Map<String, String> headers = new HashMap<>();
        for (String header : request.split(" & ", -1)) {
            String[] pair = header.replace("THEN", "Fri, 10 Jan 2020 12:00:00 GMT")
                    .replace("EARLIER", "Fri, 10 Jan 2020 11:59:59 GMT")
                    .split(": ", 2);
            headers.put(pair[0], pair[1]);
        }

        DownloadPlan plan = DownloadPlan.of(FILE, method, headers::get);

        assertThat(plan.answer().status
                        + plan.parts().stream()
                                .map(part -> " " + part.start() + "-" + (part.end() - 1))
                                .collect(Collectors.joining()))
                .isEqualTo(expected);
    }
}
