package io.github.resourcestore.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Does what importing {@link ResourceStoreTestConfiguration} does, and can seed the stores before any bean starts. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
public @interface AutoConfigureTestResourceStore {

    /**
     * Folders to load, such as {@code classpath:fixtures/base}. They go into the primary store, or with a prefix, as in
     * {@code inbox=classpath:fixtures/inbox}, into a named one.
     */
    String[] seed() default {};

    /**
     * Whether the class's tests are ordered steps that share the files, the log and the rules. The stores are then reset
     * before the first step, and checked for open streams and unused rules after the last.
     */
    boolean resetPerClass() default false;

    /**
     * Folders to {@linkplain CapturingResourceStore#mount mount} while the context starts and while its tests run, such as
     * {@code /var/app/data}, or {@code inbox=${app.inbox}} for a named store.
     */
    String[] mount() default {};
}
