package io.github.resourcestore.internal.download;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The request and the response of one download, in Spring MVC or WebFlux. */
public interface Exchange {

    /**
     * Matches the headers that describe the file. Left on an error response, they would get the error page cached or
     * saved in the file's place.
     */
    Pattern HEADERS_OF_THE_FILE =
            Pattern.compile("(?i)Cache-Control|ETag|Last-Modified|Content-(Type|Length|Range|Encoding|Disposition)");

    String method();

    /** All values of a request's header, joined by commas. */
    @Nullable
    String header(String name);

    /** Changes the response's type, just before its first byte is sent. */
    void setContentType(String type);

    /** Removes the {@link #HEADERS_OF_THE_FILE} from the response after a failure, unless they have been sent. */
    void withdrawFileHeaders();
}
