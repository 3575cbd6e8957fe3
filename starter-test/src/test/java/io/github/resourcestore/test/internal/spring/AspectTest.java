package io.github.resourcestore.test.internal.spring;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.test.Operations.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.framework.autoproxy.DefaultAdvisorAutoProxyCreator;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** An application that advises its store, and leaves the kind of proxy to Spring's default, the JDK's. */
@SpringJUnitConfig
@AutoConfigureTestResourceStore
class AspectTest {
    @Autowired
    CapturingResourceStore store;

    @Autowired
    ResourceStore injected;

    @Autowired
    Audit audit;

    @RepeatedTest(2)
    void theAdviceRunsAndTheStoreCapturesAndIsReset() {
        audit.calls.clear();

        injected.writeString("a", "1", CREATE_NEW);

        assertThat(audit.calls).containsExactly("writeString");
        assertThat(store)
                .hasOperationsExactly(write("a").with(CREATE_NEW).in(store))
                .file("a")
                .hasContent("1");
        assertThat(CapturingResourceStore.inMemory()
                        .sweepFaults(() -> injected.delete("a"), outcome -> {}, store)
                        .cases())
                .isEqualTo(4);
    }

    static final class Audit extends StaticMethodMatcherPointcutAdvisor {
        private static final long serialVersionUID = 1L;

        final transient List<String> calls = new ArrayList<>();

        Audit() {
            setAdvice((MethodBeforeAdvice) (method, arguments, target) -> calls.add(method.getName()));
        }

        @Override
        public boolean matches(Method method, Class<?> type) {
            return ResourceStore.class.isAssignableFrom(type)
                    && method.getName().startsWith("write");
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Application {
        @Bean
        static DefaultAdvisorAutoProxyCreator proxies(Environment environment) {
            DefaultAdvisorAutoProxyCreator creator = new DefaultAdvisorAutoProxyCreator();
            creator.setProxyTargetClass(environment.containsProperty("by-class"));
            return creator;
        }

        @Bean
        static Audit audit() {
            return new Audit();
        }
    }

    @Nested
    @TestPropertySource(properties = "by-class=true")
    class ByClass {
        @Test
        void worksToo(@Autowired CapturingResourceStore own, @Autowired Audit ownAudit) {
            own.writeString("a", "1");

            assertThat(ownAudit.calls).contains("writeString");
            assertThat(own).hasOnlyFiles("a");
        }
    }
}
