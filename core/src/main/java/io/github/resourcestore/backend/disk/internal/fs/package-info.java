/** Single calls to the file system, with what differs between operating systems and volumes. */
@NullMarked
package io.github.resourcestore.backend.disk.internal.fs;

import org.jspecify.annotations.NullMarked;
