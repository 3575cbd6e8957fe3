/**
 * A {@link Session} holds all that belongs to one test: its files, log and rules. The {@code lifecycle} package says
 * when sessions begin and end. It is not API, and may change in any release.
 */
@NullMarked
package io.github.resourcestore.test.internal.session;

import org.jspecify.annotations.NullMarked;
