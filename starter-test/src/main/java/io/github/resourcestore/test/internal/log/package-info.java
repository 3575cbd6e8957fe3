/** What happened, and in which order. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.log;

import org.jspecify.annotations.NullMarked;
