/** Files whose content a test computes at each read. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.stubbing;

import org.jspecify.annotations.NullMarked;
