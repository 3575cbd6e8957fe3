package io.github.resourcestore.test.internal.compare;

import io.github.resourcestore.test.internal.text.Visible;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses JSON exactly as RFC 8259 has it, and refuses duplicate keys. The parser behind JSONassert accepts unquoted
 * names, comments and trailing text, and rounds numbers to doubles, so it would pass files that their readers reject.
 */
final class StrictJson {

    private static final Pattern NUMBER =
            Pattern.compile("-?(?:0|[1-9][0-9]*+)(?:\\.[0-9]++)?(?:[eE][+-]?[0-9]{1,9}+)?");
    private static final int DEEPEST = 1000;

    private final String text;
    private int position;

    private StrictJson(String text) {
        this.text = text;
    }

    /** Returns maps, lists, strings, big decimals and literals, or throws an {@link IllegalArgumentException}. */
    static Object parse(String text) {
        StrictJson parser = new StrictJson(text);
        Object value = parser.value(0);
        if (parser.peek() >= 0) {
            throw parser.error("expected the end of the text");
        }
        return value;
    }

    private Object value(int depth) {
        if (depth > DEEPEST) {
            throw error("nested too deeply");
        }
        if (accept('{')) {
            return members(depth);
        }
        if (accept('[')) {
            return elements(depth);
        }
        if (peek() == '"') {
            return string();
        }
        for (Literal literal : Literal.values()) {
            if (text.startsWith(literal.toString(), position)) {
                position += literal.toString().length();
                return literal;
            }
        }
        Matcher number = NUMBER.matcher(text).region(position, text.length());
        if (!number.lookingAt()) {
            throw error("expected a value");
        }
        position = number.end();
        return new BigDecimal(number.group());
    }

    private Map<String, Object> members(int depth) {
        Map<String, Object> members = new LinkedHashMap<>();
        if (!accept('}')) {
            do {
                String key = string();
                if (members.containsKey(key)) {
                    throw error("the key \"" + Visible.clip(Visible.text(key), 60) + "\" appears twice");
                }
                expect(':');
                members.put(key, value(depth + 1));
            } while (accept(','));
            expect('}');
        }
        return members;
    }

    private List<Object> elements(int depth) {
        List<Object> elements = new ArrayList<>();
        if (!accept(']')) {
            do {
                elements.add(value(depth + 1));
            } while (accept(','));
            expect(']');
        }
        return elements;
    }

    private String string() {
        expect('"');
        StringBuilder value = new StringBuilder();
        while (position < text.length() && text.charAt(position) >= ' ') {
            char c = text.charAt(position++);
            if (c == '"') {
                return value.toString();
            }
            value.append(c == '\\' ? escaped() : c);
        }
        throw error("expected a closing quote");
    }

    private char escaped() {
        int simple = position < text.length() ? "\"\\/bfnrt".indexOf(text.charAt(position)) : -1;
        if (simple >= 0) {
            position++;
            return "\"\\/\b\f\n\r\t".charAt(simple);
        }
        if (position + 5 > text.length()
                || !text.substring(position, position + 5).matches("u\\p{XDigit}{4}")) {
            throw error("expected an escape");
        }
        position += 5;
        return (char) HexFormat.fromHexDigits(text, position - 4, position);
    }

    private int peek() {
        while (position < text.length() && " \t\r\n".indexOf(text.charAt(position)) >= 0) {
            position++;
        }
        return position < text.length() ? text.charAt(position) : -1;
    }

    private boolean accept(char c) {
        boolean found = peek() == c;
        position += found ? 1 : 0;
        return found;
    }

    private void expect(char c) {
        if (!accept(c)) {
            throw error("expected " + c);
        }
    }

    private IllegalArgumentException error(String problem) {
        String rest = text.substring(position, Math.min(text.length(), position + 20));
        return new IllegalArgumentException(problem + " at character " + (position + 1)
                + (rest.isEmpty() ? ", where the text ends" : ", before: " + Visible.text(rest)));
    }

    enum Literal {
        TRUE,
        FALSE,
        NULL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
