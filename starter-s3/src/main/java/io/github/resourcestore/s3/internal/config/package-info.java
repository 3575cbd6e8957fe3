/** The properties, and the client that is built from them. */
@NullMarked
package io.github.resourcestore.s3.internal.config;

import org.jspecify.annotations.NullMarked;
