package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.spring.WholeClassExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/** Does what importing {@link ResourceStoreTestConfiguration} does, and can seed the stores before any bean starts. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@ExtendWith(WholeClassExtension.class)
public @interface AutoConfigureTestResourceStore {

    /**
     * Folders to load, such as {@code classpath:fixtures/base}. They go into the primary store, or with a prefix, as in
     * {@code inbox=classpath:fixtures/inbox}, into a named one.
     */
    String[] seed() default {};

    /**
     * Whether the class's tests are ordered steps that share the files, the log and the rules. The stores are then
     * reset before the first step, and checked for open streams and unused rules after the last.
     */
    boolean resetPerClass() default false;

    /**
     * Folders to {@linkplain CapturingResourceStore#mount(java.nio.file.Path) mount}: for every thread while the test
     * class runs, and for the context's own threads as long as they live. Each is a folder such as
     * {@code /var/app/data}, or has the form {@code [store][/directory]=folder}, as in {@code /in=/data/in} or
     * {@code archive/2026=${app.archive}}.
     */
    String[] mount() default {};
}
