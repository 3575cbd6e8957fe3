package io.github.resourcestore.autoconfigure.internal.properties;

import io.github.resourcestore.internal.link.LinkKeys;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The {@code resource-store.signing.*} properties. They are checked after binding, because Boot's report of a failed
 * binding prints a value.
 *
 * @param secret Secret of at least 32 random characters that signs the links which the application serves itself.
 *     Without it, there are none.
 * @param previousSecrets Earlier secrets, whose links are still accepted.
 * @param baseUrl Address of the application in links, with its context path. By default, that of the current request.
 */
@ConfigurationProperties(SigningProperties.PREFIX)
public record SigningProperties(
        @DefaultValue("") String secret,
        @DefaultValue List<String> previousSecrets,
        @DefaultValue("") String baseUrl) {
    public static final String PREFIX = "resource-store.signing";
    public static final String SECRET = PREFIX + ".secret";

    /**
     * Returns the keys that sign and verify links. A weak secret must sign and accept nothing, so a weak current secret
     * is replaced by a random one, and weak previous secrets are left out.
     */
    public LinkKeys keys() {
        String current =
                weakness(SECRET, secret).isEmpty() ? secret : UUID.randomUUID().toString();
        Stream<String> previous =
                previousSecrets.stream().filter(old -> weakness(SECRET, old).isEmpty());
        return new LinkKeys(Stream.concat(Stream.of(current), previous).toList());
    }

    /** Returns the reason why no link can be signed, or empty if links can be signed. */
    public Optional<String> obstacle() {
        boolean valid = baseUrl.matches("|https?://[\\w.:\\[\\]-]+(/([\\w.~/-]|%\\p{XDigit}{2})*)?");
        String problem = ".base-url is not an address. Give one like https://example.com/app, without a query";
        return weakness(SECRET, secret).or(() -> valid ? Optional.empty() : Optional.of(PREFIX + problem));
    }

    /**
     * Returns the problems to log. None stops start-up, since an application that never signs links may use these
     * property names for something else.
     */
    public Set<String> warnings() {
        Set<String> warnings = new LinkedHashSet<>();
        obstacle().ifPresent(problem -> warnings.add(problem + ". Until then no link is signed"));
        for (String previous : previousSecrets) {
            weakness(PREFIX + ".previous-secrets", previous)
                    .ifPresent(problem -> warnings.add(problem + ". Links with that secret are not accepted"));
        }
        return warnings;
    }

    private static Optional<String> weakness(String property, String value) {
        // Boot leaves a placeholder that it cannot resolve as it is, and anyone could sign with that.
        if (value.contains("${")) {
            return Optional.of(
                    property + " holds a placeholder that has no value. Set that property or environment variable");
        }
        return value.strip().length() < 32
                ? Optional.of(property + " must have at least 32 characters. Make one with: openssl rand -hex 32")
                : Optional.empty();
    }

    /** Returns the base URL without a trailing slash, or an empty string if it is not set. */
    public String address() {
        return StringUtils.trimTrailingCharacter(baseUrl, '/');
    }

    @Override
    public String toString() {
        return "SigningProperties[baseUrl=" + baseUrl + "]";
    }
}
