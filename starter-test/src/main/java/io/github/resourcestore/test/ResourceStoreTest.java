package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.spring.SliceBootstrapper;
import io.github.resourcestore.test.internal.spring.WholeClassExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * A test slice with the capturing stores and the named components, and nothing else. It reads the application's
 * properties, but needs no {@code @SpringBootApplication} and scans nothing.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@BootstrapWith(SliceBootstrapper.class)
@ExtendWith({SpringExtension.class, WholeClassExtension.class})
@OverrideAutoConfiguration(enabled = false)
public @interface ResourceStoreTest {

    /** The components, configuration classes and {@code @ConfigurationProperties} types to load. */
    Class<?>[] value() default {};

    /** Properties in the form {@code key=value} to add to the environment. */
    String[] properties() default {};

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
