package io.github.resourcestore;

import java.net.URI;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** An HTTP request that anyone may make, without other credentials, until it expires. Immutable. */
public final class SignedRequest {
    private final String method;
    private final URI uri;
    private final Map<String, String> headers;
    private final String path;
    private final Instant expiresAt;

    private SignedRequest(String method, URI uri, Map<String, String> headers, String path, Instant expiresAt) {
        this.method = Objects.requireNonNull(method, "method must not be null");
        this.uri = Objects.requireNonNull(uri, "uri must not be null");
        Map<String, String> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        byName.putAll(headers);
        this.headers = Collections.unmodifiableMap(byName);
        this.path = Objects.requireNonNull(path, "path must not be null");
        this.expiresAt = Objects.requireNonNull(expiresAt, "expiresAt must not be null");
    }

    /** Describes a request that has been signed elsewhere, for example by a back end or for a stub. */
    public static SignedRequest of(
            String method, URI uri, Map<String, String> headers, String path, Instant expiresAt) {
        return new SignedRequest(method, uri, headers, path, expiresAt);
    }

    /** {@code GET} or {@code PUT}. */
    public String method() {
        return method;
    }

    /** The absolute URL. It is encoded already, and is a credential: keep it out of logs. */
    public URI uri() {
        return uri;
    }

    /**
     * The headers that the client must send, apart from {@code Host} and {@code Content-Length}, which clients set
     * themselves.
     */
    public Map<String, String> headers() {
        return headers;
    }

    /** The file's path, relative to the store or scoped view that signed this request. */
    public String path() {
        return path;
    }

    /** The time at which the request stops being accepted. A transfer that has begun by then may finish. */
    public Instant expiresAt() {
        return expiresAt;
    }

    /** Describes the request without its URL, which is a credential. */
    @Override
    public String toString() {
        return method + " " + path + " until " + expiresAt;
    }
}
