/** Puts hooks into the JDK's file classes. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.mount.hook;

import org.jspecify.annotations.NullMarked;
