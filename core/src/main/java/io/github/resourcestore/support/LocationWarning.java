package io.github.resourcestore.support;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Warns, once for each store, about a path that looks like a location. {@code store://archive/a} is a valid path, but a
 * file written there lands in a folder named {@code store:}.
 */
final class LocationWarning {
    private static final Log logger = LogFactory.getLog(LocationWarning.class);
    private static final Pattern LOCATION = Pattern.compile("(store|classpath|file):|s3://");

    private final AtomicBoolean given = new AtomicBoolean();

    void check(OperationContext call, String target) {
        if (target.indexOf(':') > 0 && LOCATION.matcher(target).lookingAt() && !given.getAndSet(true)) {
            logger.warn(
                    call.describe(target)
                            + " looks like a location, but is taken as a path in that store. To reach another store, inject it, and copy with store.copyTo(path, otherStore, otherPath).");
        }
    }
}
