package io.github.resourcestore.s3;

import static io.github.resourcestore.s3.S3Stub.error;
import static io.github.resourcestore.s3.S3Stub.ok;
import static io.github.resourcestore.s3.S3Stub.status;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.s3.S3Stub.Reply;
import io.github.resourcestore.s3.S3Stub.Request;
import java.io.ByteArrayOutputStream;
import java.net.URLDecoder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.DigestUtils;

/** A bucket in memory that answers as AWS documents, or with the departures that were seen on other servers. */
final class BucketModel {

    /** What Ceph 16 does in a bucket without versioning. */
    static final Set<Quirk> CEPH = Set.of(
            Quirk.BARE_IF_MATCH,
            Quirk.IGNORES_CONDITIONS_ON_COMPLETE,
            Quirk.IGNORES_IF_MATCH_ON_DELETE,
            Quirk.DELETES_IF_UNMODIFIED,
            Quirk.DECODES_SOURCE_TWICE,
            Quirk.REJECTS_CHUNKS,
            Quirk.COMPLETES_WITHOUT_ETAG);

    private static final Pattern KEPT =
            Pattern.compile("content-(type|encoding|disposition|language)|cache-control|expires|x-amz-meta-.*");
    private static final Pattern STORAGE = Pattern.compile("x-amz-(storage-class|server-side-encryption.*|tagging)");

    final Set<Quirk> quirks = EnumSet.noneOf(Quirk.class);

    private final Map<String, Stored> objects = new TreeMap<>();
    private final Map<String, Pending> uploads = new HashMap<>();

    /** Long ago and a second later at each request, so that nobody has to wait for a file to rest. */
    private Instant now = Instant.parse("2020-01-10T00:00:00Z");

    enum Quirk {
        BARE_IF_MATCH,
        IGNORES_CONDITIONS_ON_PUT,
        IGNORES_CONDITIONS_ON_COMPLETE,
        IGNORES_IF_MATCH_ON_DELETE,
        DELETES_IF_UNMODIFIED,
        DECODES_SOURCE_TWICE,
        REJECTS_CHUNKS,
        COMPLETES_WITHOUT_ETAG
    }

    synchronized void put(String path, String text, Map<String, String> headers) {
        store("pre/" + path, text.getBytes(UTF_8), headers, null);
    }

    /** Each object's path and text, and a mark for each upload that is still open. */
    synchronized List<String> contents() {
        return Stream.concat(
                        objects.entrySet().stream()
                                .map(object -> object.getKey().substring(4) + "="
                                        + new String(object.getValue().content, UTF_8)),
                        uploads.keySet().stream())
                .toList();
    }

    synchronized String eTagOf(Request request) {
        return "\"" + objects.get(request.path().replaceFirst("^/bucket/", "")).eTag + "\"";
    }

    synchronized Map<String, String> headersOf(String path) {
        return objects.get("pre/" + path).headers;
    }

    synchronized Reply answer(Request request) {
        now = now.plusSeconds(1);
        String key = request.path().replaceFirst("^/bucket/?", "");
        if (quirks.contains(Quirk.REJECTS_CHUNKS)
                && String.valueOf(request.header("x-amz-content-sha256")).startsWith("STREAMING")) {
            return error(400, "XAmzContentSHA256Mismatch");
        }
        return switch (request.kind()) {
            case "create" -> create(request);
            case "part" -> part(request);
            case "complete" -> complete(request, key);
            case "abort" -> uploads.remove(request.parameter("uploadId")) == null ? error(404, "NoSuchUpload") : ok("");
            case "PUT" -> request.header("x-amz-copy-source") == null ? put(request, key) : copy(request, key);
            case "DELETE" -> delete(request, key);
            default -> key.isEmpty() ? ok("") : get(request, objects.get(key));
        };
    }

    private String store(String key, byte[] content, Map<String, String> headers, String eTag) {
        objects.put(key, new Stored(content, eTag == null ? DigestUtils.md5DigestAsHex(content) : eTag, headers, now));
        return objects.get(key).eTag;
    }

    private static Map<String, String> select(Map<String, String> headers, Pattern... names) {
        Map<String, String> selected = new HashMap<>(headers);
        selected.keySet()
                .removeIf(name -> Stream.of(names)
                        .noneMatch(pattern -> pattern.matcher(name).matches()));
        selected.remove("content-encoding", "aws-chunked");
        return selected;
    }

    private Reply refusal(Request request, String key, Quirk ignoring) {
        Stored present = objects.get(key);
        String ifMatch = request.header("If-Match");
        if (quirks.contains(ignoring)) {
            return null;
        }
        if (ifMatch != null && present == null) {
            return error(404, "NoSuchKey");
        }
        boolean matches = ifMatch == null
                || (quirks.contains(Quirk.BARE_IF_MATCH)
                        ? ifMatch.startsWith(present.eTag)
                        : ifMatch.equals('"' + present.eTag + '"'));
        return matches && (present == null || request.header("If-None-Match") == null)
                ? null
                : error(412, "PreconditionFailed");
    }

    private Reply put(Request request, String key) {
        Reply refusal = refusal(request, key, Quirk.IGNORES_CONDITIONS_ON_PUT);
        return refusal != null
                ? refusal
                : reply(
                        Map.of(
                                "ETag",
                                '"'
                                        + store(
                                                key,
                                                request.content(),
                                                select(request.plainHeaders(), KEPT, STORAGE),
                                                null)
                                        + '"'),
                        new byte[0]);
    }

    private Stored source(Request request, boolean twice) {
        String key =
                URLDecoder.decode(request.header("x-amz-copy-source"), UTF_8).replaceFirst("^/?bucket/", "");
        return objects.get(twice ? URLDecoder.decode(key, UTF_8) : key);
    }

    private Reply copy(Request request, String key) {
        Stored source = source(request, false);
        if (source == null) {
            return error(404, "NoSuchKey");
        }
        boolean replace = "REPLACE".equals(request.header("x-amz-metadata-directive"));
        Map<String, String> headers = select(replace ? request.plainHeaders() : source.headers, KEPT);
        headers.putAll(select(source.headers, Pattern.compile("x-amz-tagging")));
        headers.putAll(select(request.plainHeaders(), STORAGE));
        return ok(
                "<CopyObjectResult><ETag>" + store(key, source.content, headers, null) + "</ETag></CopyObjectResult>");
    }

    private Reply create(Request request) {
        String id = "upload-" + now.getEpochSecond();
        uploads.put(id, new Pending(select(request.plainHeaders(), KEPT, STORAGE), new TreeMap<>()));
        return ok("<InitiateMultipartUploadResult><UploadId>" + id + "</UploadId></InitiateMultipartUploadResult>");
    }

    private Reply part(Request request) {
        boolean copied = request.header("x-amz-copy-source") != null;
        Stored source = copied ? source(request, quirks.contains(Quirk.DECODES_SOURCE_TWICE)) : null;
        if (copied && source == null) {
            return error(404, "NoSuchKey");
        }
        byte[] content = copied ? source.content : request.content();
        uploads.get(request.parameter("uploadId")).parts.put(Integer.valueOf(request.parameter("partNumber")), content);
        String eTag = DigestUtils.md5DigestAsHex(content);
        return copied
                ? ok("<CopyPartResult><ETag>" + eTag + "</ETag></CopyPartResult>")
                : reply(Map.of("ETag", eTag), new byte[0]);
    }

    private Reply complete(Request request, String key) {
        Reply refusal = refusal(request, key, Quirk.IGNORES_CONDITIONS_ON_COMPLETE);
        Pending upload = refusal == null ? uploads.remove(request.parameter("uploadId")) : null;
        if (upload == null) {
            return refusal != null ? refusal : error(404, "NoSuchUpload");
        }
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        ByteArrayOutputStream digests = new ByteArrayOutputStream();
        for (byte[] part : upload.parts.values()) {
            content.writeBytes(part);
            digests.writeBytes(DigestUtils.md5Digest(part));
        }
        String eTag = DigestUtils.md5DigestAsHex(digests.toByteArray()) + "-" + upload.parts.size();
        store(key, content.toByteArray(), upload.headers, eTag);
        return ok("<CompleteMultipartUploadResult><Key>k</Key><ETag>"
                + (quirks.contains(Quirk.COMPLETES_WITHOUT_ETAG) ? "" : eTag)
                + "</ETag></CompleteMultipartUploadResult>");
    }

    private Reply delete(Request request, String key) {
        Reply refusal = refusal(request, key, Quirk.IGNORES_IF_MATCH_ON_DELETE);
        String since = request.header("x-amz-delete-if-unmodified-since");
        if (since != null
                && quirks.contains(Quirk.DELETES_IF_UNMODIFIED)
                && objects.containsKey(key)
                && objects.get(key).modified.isAfter(Instant.parse(since))) {
            return error(412, "PreconditionFailed");
        }
        if (refusal == null) {
            objects.remove(key);
        }
        return refusal != null ? refusal : status(204, "");
    }

    private Reply get(Request request, Stored object) {
        if (object == null) {
            return error(404, "NoSuchKey");
        }
        Map<String, String> headers = new HashMap<>(object.headers);
        String tag = headers.remove("x-amz-tagging");
        if (request.query().startsWith("tagging")) {
            return ok("<Tagging><TagSet><Tag><Key>" + URLDecoder.decode(tag.replace("=", "</Key><Value>"), UTF_8)
                    + "</Value></Tag></TagSet></Tagging>");
        }
        headers.put("x-amz-tagging-count", tag == null ? "0" : "1");
        headers.put("ETag", '"' + object.eTag + '"');
        headers.put(
                "Last-Modified", DateTimeFormatter.RFC_1123_DATE_TIME.format(object.modified.atOffset(ZoneOffset.UTC)));
        headers.put("Content-Length", String.valueOf(object.content.length));
        return reply(headers, request.method().equals("HEAD") ? new byte[0] : object.content);
    }

    private static Reply reply(Map<String, String> headers, byte[] body) {
        return exchange -> {
            headers.forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(200, body.length == 0 ? -1 : body.length);
            exchange.getResponseBody().write(body);
        };
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Stored(byte[] content, String eTag, Map<String, String> headers, Instant modified) {}

    private record Pending(Map<String, String> headers, Map<Integer, byte[]> parts) {}
}
