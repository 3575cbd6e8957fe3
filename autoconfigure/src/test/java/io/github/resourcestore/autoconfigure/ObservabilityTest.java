package io.github.resourcestore.autoconfigure;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.CompositeHealthContributor;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.support.GenericApplicationContext;

class ObservabilityTest {

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(ResourceStoreAutoConfiguration.class))
            .withPropertyValues("resource-store.location=memory:");

    @Test
    void eachOperationIsOneObservationWithoutItsPath() {
        MeterRegistry meters = new SimpleMeterRegistry();
        ObservationRegistry observations = ObservationRegistry.create();
        observations
                .observationConfig()
                .observationHandler(
                        DefaultMeterObservationHandler.builder(meters).build());

        runner.withBean(MeterRegistry.class, () -> meters)
                .withBean(ObservationRegistry.class, () -> observations)
                .run(context -> {
                    ResourceStore store = context.getBean(ResourceStore.class);
                    store.writeString("secret", "123");
                    store.write("secret", out -> out.write(new byte[4]));
                    store.newOutputStream("secret").abort();
                    store.readBytes("secret");
                    assertThatThrownBy(() -> store.readBytes("other-secret"))
                            .isInstanceOf(ResourceNotFoundException.class);
                    assertThatThrownBy(() -> store.writeString("secret", "1", CREATE_NEW))
                            .isInstanceOf(ResourceConflictException.class);
                    store.move("secret", "moved");

                    assertThat(meters.get("resource.store.operation")
                                    .tag("store", "resourceStore")
                                    .timers())
                            .extracting(timer -> timer.getId().getTag("operation") + " "
                                    + timer.getId().getTag("outcome") + " " + timer.count())
                            .containsExactlyInAnyOrder(
                                    "write success 2",
                                    "write aborted 1",
                                    "write conflict 1",
                                    "read success 1",
                                    "read not-found 1",
                                    "move success 1");
                    assertThat(meters.get("resource.store.bytes")
                                    .tag("operation", "write")
                                    .counter()
                                    .count())
                            .isEqualTo(7);
                    assertThat(meters.get("resource.store.bytes")
                                    .tag("operation", "read")
                                    .counter()
                                    .count())
                            .isEqualTo(4);
                    assertThat(meters.getMeters())
                            .noneMatch(meter -> meter.getId().toString().contains("secret"));
                });
    }

    @Test
    void eachStoreHasAHealthIndicator(@TempDir Path temp) {
        runner.withClassLoader(new FilteredClassLoader("org.springframework.boot.actuate"))
                .withPropertyValues(
                        "resource-store.stores.fresh.location=" + temp.resolve("not/yet"),
                        "resource-store.stores.unmounted.location=" + temp.resolve("absent"),
                        "resource-store.stores.unmounted.read-only=true")
                .run(context -> {
                    CompositeHealthContributor stores = context.getBean(CompositeHealthContributor.class);
                    Function<String, Health> health = name -> ((HealthIndicator) stores.getContributor(name)).health();

                    assertThat(Stream.of("resourceStore", "fresh", "unmounted")
                                    .map(name -> health.apply(name).getStatus().getCode()))
                            .containsExactly("UP", "UP", "DOWN");
                    assertThat(health.apply("unmounted").getDetails().get("error"))
                            .asString()
                            .contains("absent is not a directory");
                    assertThat(temp).isEmptyDirectory();
                });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void buildingARegistryMayUseTheStore(boolean lazy) {
        runner.withInitializer(context -> {
                    Runnable useStore =
                            () -> context.getBean(ResourceStore.class).writeString("early", "123");
                    GenericApplicationContext beans = (GenericApplicationContext) context;
                    beans.registerBean(
                            MeterRegistry.class,
                            () -> {
                                useStore.run();
                                return new SimpleMeterRegistry();
                            },
                            definition -> definition.setLazyInit(lazy));
                    beans.registerBean(
                            ObservationRegistry.class,
                            () -> {
                                useStore.run();
                                return ObservationRegistry.create();
                            },
                            definition -> definition.setLazyInit(lazy));
                })
                .run(context -> {
                    context.getBean(ObservationRegistry.class);
                    MeterRegistry meters = context.getBean(MeterRegistry.class);
                    context.getBean(ResourceStore.class).readBytes("early");

                    assertThat(meters.get("resource.store.bytes")
                                    .tag("operation", "read")
                                    .counter()
                                    .count())
                            .isEqualTo(3);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"defaults.enabled=false", "defaults.enabled=off", "resource-store.enabled=0"})
    void healthCanBeTurnedOff(String property) {
        runner.withPropertyValues("management.health." + property)
                .run(context -> assertThat(context).doesNotHaveBean("resourceStoreHealthContributor"));
    }

    @Test
    void withoutActuatorAndMicrometerTheStoreStillWorks() {
        runner.withClassLoader(new FilteredClassLoader(
                        "org.springframework.boot.actuate", "org.springframework.boot.health", "io.micrometer.core"))
                .run(context -> {
                    assertThat(context).doesNotHaveBean("resourceStoreHealthContributor");
                    assertThat(context.getBean(ResourceStore.class)
                                    .writeString("a", "1")
                                    .size())
                            .isEqualTo(1);
                });
    }
}
