package io.github.resourcestore.web;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.internal.DownloadHeaders;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;

/** What the current request's conditions and ranges mean for a file, where Spring MVC would answer them wrongly. */
record FileRequest(ResourceInfo file) {

    /** Spring ignores {@code If-Match} on a GET, and sends the file's headers with its own 412. */
    boolean wantsAnotherVersion() {
        String ifMatch = ServletExchange.header(HttpHeaders.IF_MATCH);
        long since = ServletExchange.dateHeader(HttpHeaders.IF_UNMODIFIED_SINCE);
        return (ifMatch != null && !DownloadHeaders.matches(ifMatch, file))
                || (since >= 0 && file.lastModified().getEpochSecond() > since / 1000);
    }

    /** Spring would send the whole file with its 416. A request that may yet get a 304 is left to Spring. */
    boolean wantsOnlyWhatIsPastTheEnd() {
        List<HttpRange> ranges = ranges();
        return !ranges.isEmpty()
                && ranges.stream().allMatch(this::isPastTheEnd)
                && ServletExchange.header(HttpHeaders.IF_NONE_MATCH) == null
                && ServletExchange.header(HttpHeaders.IF_MODIFIED_SINCE) == null;
    }

    /** Whether the whole file is sent in spite of a {@code Range}. Spring refuses several ranges that add up to it. */
    boolean hasRangesToIgnore() {
        List<HttpRange> ranges = ranges();
        return ServletExchange.header(HttpHeaders.RANGE) != null
                && (ranges.isEmpty()
                        || ranges.stream().anyMatch(this::isPastTheEnd)
                        || (ranges.size() > 1
                                && ranges.stream().mapToLong(this::lengthOf).sum() >= file.size()));
    }

    private long lengthOf(HttpRange range) {
        return range.getRangeEnd(file.size()) - range.getRangeStart(file.size()) + 1;
    }

    private boolean isPastTheEnd(HttpRange range) {
        return range.getRangeStart(file.size()) >= file.size();
    }

    /** None if they are malformed, or of another version, which Spring checks only from 7.1 on. Two versions can share a date, so one never matches. */
    private List<HttpRange> ranges() {
        String ifRange = ServletExchange.header(HttpHeaders.IF_RANGE);
        try {
            return !ServletExchange.isHead() && (ifRange == null || ifRange.equals(DownloadHeaders.eTag(file)))
                    ? HttpRange.parseRanges(ServletExchange.header(HttpHeaders.RANGE))
                    : List.of();
        } catch (IllegalArgumentException ex) {
            return List.of();
        }
    }
}
