/** Decides who may use a file that the store writes. Content never becomes readable by more people. */
@NullMarked
package io.github.resourcestore.backend.disk.internal.permission;

import org.jspecify.annotations.NullMarked;
