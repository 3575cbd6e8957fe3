package io.github.resourcestore.s3.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.InvalidPathException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * Pages through keys, jumping over directories that are not wanted. It uses no delimiter: S3 would then report a folder
 * that holds only a console's marker, and a directory without files must not be listed.
 */
public final class ObjectListing implements Iterator<ResourceInfo> {

    private static final int FULL_PAGE = 1000;

    /** The page size after a jump. The next key may well start another large directory, of which one key is enough. */
    private static final int SHORT_PAGE = 100;

    private static final String LAST_CHARACTER = Character.toString(Character.MAX_CODE_POINT);
    private static final Log logger = LogFactory.getLog(ObjectListing.class);

    private final Bucket bucket;
    private final String keyPrefix;
    private final String cursor;
    private final Selector selector;
    private final Deque<ResourceInfo> ready = new ArrayDeque<>();
    private @Nullable String token;
    private @Nullable String startAfter;

    /** The directory whose remaining keys are not wanted, as a path that ends with a slash; null if there is none. */
    private @Nullable String skipping;

    /** Whether a request has already jumped past {@code skipping}. */
    private boolean jumped;

    private boolean more = true;
    private boolean encoded = true;

    private ObjectListing(Bucket bucket, String pathPrefix, StorePath cursor, Selector selector) throws IOException {
        this.cursor = bucket.prefix + cursor;
        this.startAfter = cursor.isRoot() || bucket.isDirectoryBucket() ? null : this.cursor;
        this.bucket = bucket;
        this.keyPrefix = bucket.prefix + pathPrefix;
        this.selector = selector;
        fetch();
    }

    public static ObjectListing children(Bucket bucket, StorePath directory) throws IOException {
        int start = directory.prefix().length();
        return new ObjectListing(bucket, directory.prefix(), StorePath.ROOT, (file, results) -> {
            int slash = file.path().indexOf('/', start);
            results.accept(slash < 0 ? file : ResourceInfo.directory(file.path().substring(0, slash)));
            return slash < 0 ? null : file.path().substring(0, slash + 1);
        });
    }

    public static ObjectListing matches(Bucket bucket, PathPattern pattern, StorePath cursor) throws IOException {
        return new ObjectListing(bucket, pattern.literalPrefix(), cursor, (file, results) -> {
            String path = file.path();
            if (pattern.matches(path)) {
                results.accept(file);
                return null;
            }
            for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
                if (!pattern.mayMatchBelow(path.substring(0, slash))) {
                    return path.substring(0, slash + 1);
                }
            }
            return null;
        });
    }

    private void fetch() throws IOException {
        if (bucket.isDirectoryBucket()) {
            fetchUnsorted();
            return;
        }
        ListObjectsV2Response page = page(keyPrefix);
        page.contents().forEach(this::accept);
        // Jump only once for each directory, so that a server that sorts keys differently cannot cause an endless loop.
        boolean jump = skipping != null && !jumped;
        jumped |= jump;
        startAfter = jump ? bucket.prefix + skipping + LAST_CHARACTER : null;
        token = jump || !more ? null : nextToken(page);
    }

    /** Lists a directory bucket, whose keys come in no order. All keys are held in memory to be sorted. */
    private void fetchUnsorted() throws IOException {
        NavigableMap<String, S3Object> sorted = new TreeMap<>(StorePath.LISTING_ORDER);
        while (more) {
            ListObjectsV2Response page = page(keyPrefix.substring(0, keyPrefix.lastIndexOf('/') + 1));
            page.contents().stream()
                    .filter(object -> object.key().startsWith(keyPrefix))
                    .forEach(object -> sorted.put(object.key(), object));
            token = more ? nextToken(page) : null;
        }
        sorted.tailMap(cursor, false).values().forEach(this::accept);
    }

    private ListObjectsV2Response page(String prefix) throws IOException {
        ListObjectsV2Response page = request(prefix);
        // The SDK parses any well-formed reply, such as a proxy's page, as an empty listing.
        if (page.isTruncated() == null && page.name() == null && page.keyCount() == null && !page.hasContents()) {
            throw S3Failure.unreadable("is no listing");
        }
        // A key from outside the directory would be taken for a file in it, and deleted with the rest.
        if (page.contents().stream()
                .anyMatch(object -> object.key() == null || !object.key().startsWith(prefix))) {
            throw S3Failure.unreadable("lists a key that was not asked for");
        }
        more = Boolean.TRUE.equals(page.isTruncated());
        return page;
    }

    /**
     * Requests one page, with URL-encoded keys if possible. Ceph echoes the request's parameters without encoding them,
     * and the SDK then fails to decode a percent sign. In that case the listing goes on without encoding.
     */
    private ListObjectsV2Response request(String prefix) throws IOException {
        var request = ListObjectsV2Request.builder().bucket(bucket.name).prefix(prefix);
        request.continuationToken(token).startAfter(startAfter).maxKeys(startAfter == null ? FULL_PAGE : SHORT_PAGE);
        request.encodingType(encoded ? EncodingType.URL : null);
        try {
            return bucket.send(s3 -> s3.listObjectsV2(request.build()));
        } catch (S3Failure ex) {
            boolean undecodable = NestedExceptionUtils.getMostSpecificCause(ex) instanceof IllegalArgumentException
                    && (prefix + startAfter).contains("%");
            if (!encoded || !undecodable) {
                throw ex;
            }
            encoded = false;
            return request(prefix);
        }
    }

    private String nextToken(ListObjectsV2Response page) throws IOException {
        String next = page.nextContinuationToken();
        if (next == null || next.equals(token)) {
            throw new IOException("the server cut the listing short without saying how to go on");
        }
        return next;
    }

    private void accept(S3Object object) {
        String name = object.key().substring(bucket.prefix.length());
        if (skipping != null && name.startsWith(skipping)) {
            return;
        }
        skipping = null;
        jumped = false;
        if (name.isEmpty() || name.endsWith("/") || ("/" + name).contains("/" + StorePath.RESERVED_PREFIX)) {
            return;
        }
        try {
            StorePath path = StorePath.ROOT;
            for (String segment : name.split("/", -1)) {
                path = path.child(segment);
            }
            skipping = selector.select(
                    StoredObject.describe(path, object.size(), object.lastModified(), object.eTag()), ready::add);
        } catch (InvalidPathException ex) {
            logger.warn("Skipping s3://" + bucket.name + "/" + URLEncoder.encode(object.key(), UTF_8) + ": "
                    + ex.getReason());
        }
    }

    @Override
    public boolean hasNext() {
        try {
            while (ready.isEmpty() && more) {
                fetch();
            }
            return !ready.isEmpty();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Override
    public ResourceInfo next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return ready.remove();
    }

    /** Decides what a listing returns for each file. */
    private interface Selector {
        /** Passes the file's entry, if any, to {@code results}, and returns a path prefix to skip, or null. */
        @Nullable
        String select(ResourceInfo file, Consumer<ResourceInfo> results);
    }
}
