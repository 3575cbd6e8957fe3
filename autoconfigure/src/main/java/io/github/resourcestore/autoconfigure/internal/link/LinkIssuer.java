package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.internal.link.LinkKeys;
import io.github.resourcestore.internal.link.Links;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;

/**
 * Gives stores their names and keys, the application's own stores too. Only a singleton's name always leads back to it.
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
        // Without the swap's issuer, a test store gets the application's keys.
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
