/** JUnit suites that hold a store over any back end to the guarantees of the API. */
@NullMarked
package io.github.resourcestore.test.contract;

import org.jspecify.annotations.NullMarked;
