package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.internal.link.LinkKeys;
import io.github.resourcestore.internal.link.Links;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;

/**
 * Gives each store bean, including those that the application defines, the name, keys and address with which it signs
 * links. Only singletons get them: a link names its store's bean, and only a singleton's name always leads back to the
 * same store.
 */
public final class LinkIssuer implements BeanPostProcessor, PriorityOrdered {
    private final ConfigurableListableBeanFactory beans;
    private final boolean forTestStores;
    private final LinkKeys keys;
    private final Links.Address address;

    public LinkIssuer(
            ConfigurableListableBeanFactory beans, boolean forTestStores, LinkKeys keys, Links.Address address) {
        this.beans = beans;
        this.forTestStores = forTestStores;
        this.keys = keys;
        this.address = address;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        Links links = bean instanceof ResourceStore store ? Links.of(store) : null;
        // The test starter's issuer runs first and handles only test stores. Without that issuer, a test store gets the
        // application's keys.
        if (links != null
                && (links.areUnderTest() || !forTestStores)
                && beans.containsBeanDefinition(name)
                && beans.isSingleton(name)) {
            links.issueAs(name, keys, address);
        }
        return bean;
    }

    @Override
    public int getOrder() {
        return forTestStores ? 0 : 1;
    }
}
