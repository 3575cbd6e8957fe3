/** A document archiver: a small application that shows how to use and test a store. */
@NullMarked
package io.github.resourcestore.sample;

import org.jspecify.annotations.NullMarked;
