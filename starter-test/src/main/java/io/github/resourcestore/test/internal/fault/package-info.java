/** Decides which operation fails, and where. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.fault;

import org.jspecify.annotations.NullMarked;
