/** Decides who may use a file that the store writes. The aim is that content gains no reader. */
@NullMarked
package io.github.resourcestore.backend.disk.internal.permission;

import org.jspecify.annotations.NullMarked;
