package io.github.resourcestore.internal.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.internal.HeaderText;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.util.function.SingletonSupplier;

/** Signs a query with the first secret, and accepts a signature made with any of the secrets. */
public final class LinkKeys {
    private static final String ALGORITHM = "HmacSHA256";
    private static final String SIGNATURE = "signature";

    private final Supplier<List<String>> secrets;

    public LinkKeys(List<String> secrets) {
        this.secrets = () -> secrets;
    }

    /** Creates keys with a random secret. It is generated on first use, since most tests never sign. */
    public LinkKeys() {
        this.secrets = SingletonSupplier.of(() -> List.of(UUID.randomUUID().toString()));
    }

    String sign(String method, Map<String, String> parameters) {
        String query = canonical(parameters);
        return query + "&" + SIGNATURE + "=" + signature(secrets.get().get(0), method, query);
    }

    boolean accept(String method, Map<String, String> parameters) {
        Map<String, String> signed = new HashMap<>(parameters);
        byte[] given = Objects.requireNonNullElse(signed.remove(SIGNATURE), "").getBytes(UTF_8);
        String query = canonical(signed);
        return secrets.get().stream()
                .anyMatch(key ->
                        MessageDigest.isEqual(signature(key, method, query).getBytes(UTF_8), given));
    }

    /**
     * Returns the query in a canonical form, which is the same however a client has re-encoded it. Slashes and colons
     * stay unencoded, for readability.
     */
    private static String canonical(Map<String, String> parameters) {
        return new TreeMap<>(parameters)
                .entrySet().stream()
                        .map(entry -> HeaderText.percentEncode(entry.getKey()) + "="
                                + HeaderText.percentEncode(entry.getValue()))
                        .collect(Collectors.joining("&"))
                        .replace("%2F", "/")
                        .replace("%3A", ":");
    }

    private static String signature(String key, String method, String query) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key.getBytes(UTF_8), ALGORITHM));
            return HexFormat.of()
                    .formatHex(mac.doFinal(("resource-store link 1\n" + method + "\n" + query).getBytes(UTF_8)));
        } catch (GeneralSecurityException ex) {
            throw new IllegalStateException("This JVM has no " + ALGORITHM, ex);
        }
    }
}
