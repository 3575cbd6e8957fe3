package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import io.github.resourcestore.internal.link.LinkKeys;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The {@code resource-store.signing.*} properties. They are checked after binding, because Boot's report of a failed
 * binding prints a value.
 *
 * @param secret Secret of at least 32 random characters that signs the links which the application serves itself. Without it, there are none.
 * @param previousSecrets Earlier secrets, whose links are still accepted.
 * @param baseUrl Address of the application in links, with its context path. By default, that of the current request.
 */
@ConfigurationProperties(SigningProperties.PREFIX)
record SigningProperties(
        @DefaultValue("") String secret,
        @DefaultValue List<String> previousSecrets,
        @DefaultValue("") String baseUrl) {
    static final String PREFIX = "resource-store.signing";
    static final String SECRET = PREFIX + ".secret";

    LinkKeys keys() {
        check(SECRET, secret);
        previousSecrets.forEach(previous -> check(PREFIX + ".previous-secrets", previous));
        return new LinkKeys(
                Stream.concat(Stream.of(secret), previousSecrets.stream()).toList());
    }

    private static void check(String property, String value) {
        // Boot leaves a placeholder that it cannot resolve as it is, and anyone could sign with that.
        if (value.contains("${")) {
            throw new StoreConfigurationException(
                    property + " holds a placeholder that has no value.",
                    "Set that property or environment variable.",
                    null);
        }
        if (value.strip().length() < 32) {
            throw new StoreConfigurationException(
                    property + " must have at least 32 characters.", "Make one with: openssl rand -hex 32", null);
        }
    }

    /** Without a final slash, or empty. */
    String address() {
        if (!baseUrl.matches("|https?://[\\w.:\\[\\]-]+(/([\\w.~/-]|%\\p{XDigit}{2})*)?")) {
            throw new StoreConfigurationException(
                    PREFIX + ".base-url is not an address.",
                    "Give one like https://example.com/app, without a query.",
                    null);
        }
        return StringUtils.trimTrailingCharacter(baseUrl, '/');
    }

    @Override
    public String toString() {
        return "SigningProperties[baseUrl=" + baseUrl + "]";
    }
}
