/**
 * One adapter for each family of hooks, which knows the JDK's signatures and errors. It is not API, and may change in
 * any release.
 */
@NullMarked
package io.github.resourcestore.test.internal.mount.jdk;

import org.jspecify.annotations.NullMarked;
