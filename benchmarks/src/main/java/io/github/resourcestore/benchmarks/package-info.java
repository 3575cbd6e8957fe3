/** JMH benchmarks, and the report that turns one run into ratios. In each class, {@code store} is the subject. */
@NullMarked
package io.github.resourcestore.benchmarks;

import org.jspecify.annotations.NullMarked;
