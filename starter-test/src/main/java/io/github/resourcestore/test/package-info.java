/** The capturing store, its assertions and faults, and its wiring into Spring and JUnit tests. */
@NullMarked
package io.github.resourcestore.test;

import org.jspecify.annotations.NullMarked;
