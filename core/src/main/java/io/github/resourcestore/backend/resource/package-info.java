/**
 * Keeps files at a location that Spring's resource loading understands: the class path, a jar, or a custom protocol.
 */
@NullMarked
package io.github.resourcestore.backend.resource;

import org.jspecify.annotations.NullMarked;
