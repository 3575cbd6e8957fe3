package io.github.resourcestore.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.StringUtils;

/**
 * Encodes arbitrary text for an HTTP header or a query, so that it cannot be taken for syntax and decodes unchanged.
 */
public final class HeaderText {
    private static final String EXTENDED = "UTF-8''";
    private static final Pattern PLAIN = Pattern.compile("(?!UTF-8''|.*=\\?|.* {2}|.* $)[!-~][ -~]*");
    private static final Pattern WORD = Pattern.compile("(?i)=\\?UTF-8\\?([BQ])\\?([^?]*)\\?=( +(?==\\?))?");

    /** Besides all outside ASCII: what some client takes for the value's end, an escape, a parameter or a folder. */
    private static final Pattern NOT_IN_A_PLAIN_NAME = Pattern.compile("[^A-Za-z0-9 ._()'!#$&+,@\\[\\]^{}~-]");

    private HeaderText() {}

    /**
     * Encodes a custom metadata value. Non-ASCII text becomes an RFC 2047 encoded word, as AWS itself does. ASCII text
     * that a header would alter is percent-encoded instead, because AWS would return an encoded word of ASCII decoded.
     */
    public static String encode(String value) {
        if (PLAIN.matcher(value).matches()) {
            return value;
        }
        return value.chars().allMatch(c -> c <= '~')
                ? EXTENDED + percentEncode(value)
                : "=?UTF-8?B?" + Base64.getEncoder().encodeToString(value.getBytes(UTF_8)) + "?=";
    }

    /** The reverse of {@link #encode}. What another tool has written in neither form is returned as it is. */
    public static String decode(String header) {
        try {
            if (header.startsWith(EXTENDED)) {
                return StringUtils.uriDecode(header.substring(EXTENDED.length()), UTF_8);
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            Matcher word = WORD.matcher(header);
            for (int at = 0; at < header.length(); at = word.end()) {
                if (!word.region(at, header.length()).lookingAt()) {
                    return header;
                }
                bytes.writeBytes(
                        word.group(1).equalsIgnoreCase("B")
                                ? Base64.getDecoder().decode(word.group(2))
                                : fromQuoted(word.group(2)));
            }
            return bytes.toString(UTF_8);
        } catch (IllegalArgumentException ex) {
            return header;
        }
    }

    private static byte[] fromQuoted(String text) {
        String escaped = text.replace("%", "%25").replace('_', ' ').replace('=', '%');
        return StringUtils.uriDecode(escaped, ISO_8859_1).getBytes(ISO_8859_1);
    }

    /**
     * Builds an RFC 6266 {@code Content-Disposition} value, with a plain ASCII file name as the fallback for clients
     * that do not understand {@code filename*}.
     */
    public static String disposition(String kind, String fileName) {
        String plain = NOT_IN_A_PLAIN_NAME.matcher(fileName).replaceAll("_");
        return kind + "; filename=\"" + plain + "\""
                + (plain.equals(fileName) ? "" : "; filename*=" + EXTENDED + percentEncode(fileName));
    }

    /** Percent-encodes everything but unreserved characters, as UTF-8. */
    public static String percentEncode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("*", "%2A");
    }
}
