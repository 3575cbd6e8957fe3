/** Starts the other processes that integration tests and benchmarks need. */
@NullMarked
package io.github.resourcestore.testbed;

import org.jspecify.annotations.NullMarked;
