/**
 * The hidden files that collect the content of writes, each created with the permissions that its target is to have.
 */
@NullMarked
package io.github.resourcestore.backend.disk.internal.staging;

import org.jspecify.annotations.NullMarked;
