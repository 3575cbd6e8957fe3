package io.github.resourcestore.internal.download;

import io.github.resourcestore.internal.download.DownloadPlan.Answer;
import io.github.resourcestore.internal.download.DownloadPlan.Part;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.MimeTypeUtils;

/**
 * The complete response to one request, with its ranges already applied.
 *
 * @param headers the headers, without {@code Content-Length}, which is the body's length
 * @param body null if the status has no body. For a HEAD request, it must not be sent.
 */
public record FileResponse(HttpHeaders headers, @Nullable FileBody body) {

    /** Carries out a plan. The file's headers are asked for only if they are sent. */
    public static FileResponse of(
            DownloadPlan plan, Exchange exchange, FileVersion version, Supplier<HttpHeaders> fileHeaders) {
        long size = version.file().size();
        boolean refused = plan.answer() == Answer.OTHER_VERSION || plan.answer() == Answer.PAST_THE_END;
        HttpHeaders headers = new HttpHeaders();
        if (!refused) {
            fileHeaders.get().forEach(headers::addAll);
        }
        if (plan.answer() == Answer.PAST_THE_END) {
            headers.set(HttpHeaders.CONTENT_RANGE, "bytes */" + size);
        }
        if (refused || plan.answer() == Answer.NOT_MODIFIED) {
            return new FileResponse(headers, null);
        }
        headers.set(HttpHeaders.ACCEPT_RANGES, "bytes");
        List<Part> parts = plan.parts();
        if (parts.isEmpty()) {
            return new FileResponse(headers, FileBody.whole(version, exchange, headers, parts));
        }
        if (parts.size() == 1) {
            headers.set(HttpHeaders.CONTENT_RANGE, parts.get(0).contentRange(size));
            return new FileResponse(headers, FileBody.part(version, exchange, parts.get(0)));
        }
        String type = String.valueOf(headers.getFirst(HttpHeaders.CONTENT_TYPE));
        String boundary = MimeTypeUtils.generateMultipartBoundaryString();
        headers.set(HttpHeaders.CONTENT_TYPE, "multipart/byteranges;boundary=" + boundary);
        return new FileResponse(headers, FileBody.parts(version, exchange, parts, type, boundary));
    }
}
