package io.github.resourcestore.internal.download;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.internal.DownloadHeaders;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;

/**
 * What a request's conditions and ranges mean for a file, in the order of RFC 9110, section 13.2.2.
 *
 * @param parts the ranges to send; empty unless the answer is {@link Answer#PARTS}
 */
public record DownloadPlan(Answer answer, List<Part> parts) {

    /** Evaluates a request. A header that was sent several times is given as one list with commas. */
    public static DownloadPlan of(ResourceInfo file, String method, Function<String, @Nullable String> headers) {
        long modified = file.lastModified().getEpochSecond();
        String ifMatch = headers.apply(HttpHeaders.IF_MATCH);
        if (ifMatch != null
                ? !DownloadHeaders.matches(ifMatch, file)
                : modified
                        > seconds(headers.apply(HttpHeaders.IF_UNMODIFIED_SINCE))
                                .orElse(modified)) {
            return only(Answer.OTHER_VERSION);
        }
        String ifNoneMatch = headers.apply(HttpHeaders.IF_NONE_MATCH);
        boolean clientHasIt = ifNoneMatch != null
                ? DownloadHeaders.matches(ifNoneMatch.replace("W/", ""), file)
                : modified
                        <= seconds(headers.apply(HttpHeaders.IF_MODIFIED_SINCE)).orElse(modified - 1);
        if (clientHasIt && (method.equals("GET") || method.equals("HEAD"))) {
            return only(Answer.NOT_MODIFIED);
        }
        // Two versions can share a date, so a date in If-Range never matches.
        String ifRange = headers.apply(HttpHeaders.IF_RANGE);
        return method.equals("HEAD") || (ifRange != null && !ifRange.equals(DownloadHeaders.eTag(file)))
                ? only(Answer.WHOLE)
                : ofRanges(headers.apply(HttpHeaders.RANGE), file.size());
    }

    /**
     * Plans the response to a {@code Range} header. The whole file is sent if the header is malformed, if only some of
     * its ranges start past the end, or if several ranges add up to at least the file's size.
     */
    private static DownloadPlan ofRanges(@Nullable String header, long size) {
        List<HttpRange> ranges;
        try {
            ranges = HttpRange.parseRanges(header);
        } catch (IllegalArgumentException ex) {
            return only(Answer.WHOLE);
        }
        List<Part> parts = ranges.stream()
                .filter(range -> range.getRangeStart(size) < size)
                .map(range -> new Part(range.getRangeStart(size), range.getRangeEnd(size) + 1))
                .toList();
        if (parts.isEmpty()) {
            return only(ranges.isEmpty() ? Answer.WHOLE : Answer.PAST_THE_END);
        }
        boolean wasteful =
                parts.size() > 1 && parts.stream().mapToLong(Part::length).sum() >= size;
        return wasteful || parts.size() < ranges.size() ? only(Answer.WHOLE) : new DownloadPlan(Answer.PARTS, parts);
    }

    private static DownloadPlan only(Answer answer) {
        return new DownloadPlan(answer, List.of());
    }

    /**
     * Parses an HTTP date into epoch seconds. Empty if it is missing or malformed, since HTTP ignores a malformed date.
     */
    private static OptionalLong seconds(@Nullable String date) {
        if (date == null) {
            return OptionalLong.empty();
        }
        HttpHeaders parser = new HttpHeaders();
        parser.set(HttpHeaders.IF_MODIFIED_SINCE, date);
        long millis = parser.getIfModifiedSince();
        return millis < 0 ? OptionalLong.empty() : OptionalLong.of(millis / 1000);
    }

    /** The kinds of response. */
    public enum Answer {
        WHOLE(200),
        PARTS(206),
        NOT_MODIFIED(304),
        OTHER_VERSION(412),
        PAST_THE_END(416);

        public final int status;

        Answer(int status) {
            this.status = status;
        }
    }

    /** The bytes from {@code start} to just before {@code end}. */
    public record Part(long start, long end) {

        public long length() {
            return end - start;
        }

        /** The value of the {@code Content-Range} header. */
        public String contentRange(long size) {
            return "bytes " + start + "-" + (end - 1) + "/" + size;
        }
    }
}
