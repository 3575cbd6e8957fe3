/** The API that applications use to read and write files. */
@NullMarked
package io.github.resourcestore;

import org.jspecify.annotations.NullMarked;
