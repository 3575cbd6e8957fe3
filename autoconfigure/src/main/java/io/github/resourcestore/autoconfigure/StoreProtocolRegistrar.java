package io.github.resourcestore.autoconfigure;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** Teaches a context the {@code store:} protocol: single files, patterns, and the refusal to be a {@code File}. */
final class StoreProtocolRegistrar implements BeanFactoryPostProcessor, ApplicationContextAware {

    private @Nullable ApplicationContext context;

    @Override
    public void setApplicationContext(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        if (context instanceof ConfigurableApplicationContext configurable) {
            StoreProtocol protocol = new StoreProtocol(beans);
            configurable.addProtocolResolver(protocol);
            FileValues.guard(beans, configurable);
            if (context instanceof GenericApplicationContext generic) {
                generic.setResourceLoader(new StorePatternResolver(generic, protocol));
            }
        }
    }
}
