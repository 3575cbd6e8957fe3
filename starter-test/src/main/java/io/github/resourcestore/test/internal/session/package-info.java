/** All that belongs to one test: its files, log and rules. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.session;

import org.jspecify.annotations.NullMarked;
