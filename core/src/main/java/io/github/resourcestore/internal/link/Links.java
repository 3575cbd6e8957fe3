package io.github.resourcestore.internal.link;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The links of one store, which its scoped views share. A store learns its name and address only when it becomes a
 * bean, so these are set from outside.
 */
public final class Links {
    /** The parameter that names the store's bean. */
    public static final String STORE = "store";

    /** Servers take 8 KB for a request's line and headers together. */
    private static final int LONGEST_QUERY = 6000;

    private static volatile Function<ResourceStore, @Nullable Links> accessor = store -> null;

    private volatile @Nullable Issuer issuer;
    private volatile @Nullable Witness witness;

    /** Null for another implementation, or a mock. A public accessor would be API for good. */
    public static @Nullable Links of(ResourceStore store) {
        return accessor.apply(store);
    }

    /** Called once, by the class that has links. */
    public static void findWith(Function<ResourceStore, @Nullable Links> ofStore) {
        accessor = ofStore;
    }

    /** The first name holds, since one store may be several beans. */
    public void issueAs(String store, LinkKeys keys, Address address) {
        if (issuer == null) {
            issuer = new Issuer(store, keys, address);
        }
    }

    /** Makes these a test store's. */
    public void showTo(Witness test) {
        witness = test;
    }

    public boolean areUnderTest() {
        return witness != null;
    }

    public Instant now() {
        Witness test = witness;
        return test == null ? Instant.now() : test.now();
    }

    /** Empty if the store has no secret. */
    public Optional<SignedRequest> sign(Link link) throws IOException {
        Issuer present = issuer;
        if (present == null && witness != null) {
            present = OutsideSpring.ISSUER;
        }
        if (present == null) {
            return Optional.empty();
        }
        Map<String, String> parameters = link.parameters();
        parameters.put(STORE, present.store);
        String query = present.keys.sign(link.method(), parameters);
        if (query.length() > LONGEST_QUERY) {
            throw new IOException(
                    "the link would be longer than servers accept. Shorten the path, the name or the metadata");
        }
        URI uri = URI.create(present.address.get() + Link.ENDPOINT + "?" + query);
        return Optional.of(SignedRequest.of(link.method(), uri, link.headers(), link.path(), link.expires()));
    }

    /** Tells a test of a request, whoever signed it. */
    public void note(SignedRequest request) {
        Witness test = witness;
        if (test != null) {
            test.saw(request);
        }
    }

    /** The link, expired or not, if this store signed it. */
    public Optional<Link> verify(String method, Map<String, String> parameters) throws IOException {
        Issuer present = issuer;
        return present != null && present.store.equals(parameters.get(STORE)) && present.keys.accept(method, parameters)
                ? Optional.of(Link.from(method, parameters))
                : Optional.empty();
    }

    /** Where the application can be reached, with no final slash. */
    @FunctionalInterface
    public interface Address {
        String get() throws IOException;
    }

    /** A test, which sets the time and keeps the requests. */
    public interface Witness {
        Instant now();

        void saw(SignedRequest request);
    }

    /** A test store that is no bean signs with a random key, which is made when it is first needed. */
    private static final class OutsideSpring {
        static final Issuer ISSUER = new Issuer("test", new LinkKeys(), () -> "http://localhost");
    }

    private record Issuer(String store, LinkKeys keys, Address address) {}
}
