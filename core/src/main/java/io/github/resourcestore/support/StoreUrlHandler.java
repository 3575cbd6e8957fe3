package io.github.resourcestore.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;

/** Opens a resource's URL, and those that are derived from it, through the store. */
final class StoreUrlHandler extends URLStreamHandler {

    private final DefaultResourceStore store;
    private final Resource origin;
    private final URL url;

    private StoreUrlHandler(DefaultResourceStore store, Resource origin) throws IOException {
        this.store = store;
        this.origin = origin;
        this.url = new URL(null, origin.getURI().toString(), this);
    }

    static URL of(DefaultResourceStore store, Resource resource) throws IOException {
        return new StoreUrlHandler(store, resource).url;
    }

    @Override
    protected URLConnection openConnection(URL asked) throws IOException {
        Resource resource = asked.toString().equals(url.toString()) ? origin : derived(asked);
        return new URLConnection(asked) {
            @Override
            public void connect() {
                connected = true;
            }

            @Override
            public InputStream getInputStream() throws IOException {
                return resource.getInputStream();
            }
        };
    }

    private Resource derived(URL asked) throws IOException {
        Resource root = store.resource("/", null);
        String base = new URL(null, root.getURI().toString(), this).toString();
        String text = asked.toString().replaceFirst("[?#].*", "");
        if (!text.startsWith(base)) {
            throw new FileNotFoundException(asked + " was derived from " + url + ", and is outside " + store);
        }
        try {
            return root.createRelative(StringUtils.uriDecode(text.substring(base.length()), UTF_8));
        } catch (IllegalArgumentException ex) {
            throw new IOException(asked + " is not a valid URL: " + ex.getMessage(), ex);
        }
    }
}
