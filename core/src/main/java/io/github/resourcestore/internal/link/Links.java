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
 * Signs and verifies the links of one store and its scoped views. A store learns its name and address only when it
 * becomes a bean, so these are set later, through {@link #issueAs}.
 */
public final class Links {
    /** The parameter that names the store's bean. */
    public static final String STORE = "store";

    /** The longest query to issue. Servers accept 8 KB for the request line and the headers together. */
    private static final int LONGEST_QUERY = 6000;

    private static volatile Function<ResourceStore, @Nullable Links> accessor = store -> null;

    private volatile @Nullable Issuer issuer;
    private volatile @Nullable Witness witness;

    /**
     * Returns a store's links, or null for a scoped view, a mock or another implementation. This is static because a
     * public accessor on the store would become permanent API.
     */
    public static @Nullable Links of(ResourceStore store) {
        return accessor.apply(store);
    }

    /**
     * Registers the function behind {@link #of}. {@code DefaultResourceStore} calls this once, when it is initialized.
     */
    public static void findWith(Function<ResourceStore, @Nullable Links> ofStore) {
        accessor = ofStore;
    }

    /**
     * Sets the bean name, keys and address to sign with. Only the first call counts, since one store may be several
     * beans.
     */
    public void issueAs(String store, LinkKeys keys, Address address) {
        if (issuer == null) {
            issuer = new Issuer(store, keys, address);
        }
    }

    /** Marks these links as a test store's: the test supplies the time, and sees each signed request. */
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

    /** Signs a link. Returns empty if the store has no secret. */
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

    /** Reports a signed request to the test, if there is one, whether the storage or the application signed it. */
    public void note(SignedRequest request) {
        Witness test = witness;
        if (test != null) {
            test.saw(request);
        }
    }

    /** Returns the link that the parameters describe, if this store signed them. It does not check the expiry. */
    public Optional<Link> verify(String method, Map<String, String> parameters) throws IOException {
        Issuer present = issuer;
        return present != null && present.store.equals(parameters.get(STORE)) && present.keys.accept(method, parameters)
                ? Optional.of(Link.from(method, parameters))
                : Optional.empty();
    }

    /** Supplies the application's base URL, with no trailing slash. */
    @FunctionalInterface
    public interface Address {
        String get() throws IOException;
    }

    /** A test's hooks, which supply the time and record the signed requests. */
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
