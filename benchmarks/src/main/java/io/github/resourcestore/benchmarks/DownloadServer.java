package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.web.ResourceResponses;
import java.util.List;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * The application behind {@link Downloads}. It sends one file through {@code ResourceResponses}, and as a plain
 * resource.
 */
@EnableAutoConfiguration(exclude = TomcatReactiveWebServerAutoConfiguration.class)
final class DownloadServer {
    static final String FILE = "file.bin";

    static ConfigurableApplicationContext start(String server, List<String> arguments) {
        boolean netty = server.equals("netty");
        boolean virtual = server.equals("virtual");
        Assert.state(!virtual || Runtime.version().feature() >= 21, "Virtual threads need Java 21 or later");
        return new SpringApplicationBuilder(DownloadServer.class, Plain.class, netty ? InWebFlux.class : InMvc.class)
                .web(netty ? WebApplicationType.REACTIVE : WebApplicationType.SERVLET)
                .properties(
                        "spring.threads.virtual.enabled=" + virtual,
                        "spring.main.banner-mode=off",
                        "logging.level.root=warn",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "server.tomcat.max-keep-alive-requests=-1",
                        "server.tomcat.accept-count=1000")
                .run(arguments.toArray(String[]::new));
    }

    @RestController
    record Plain(ResourceStore store) {
        @GetMapping("/resource")
        Resource download() {
            return store.resource(FILE);
        }
    }

    @RestController
    record InMvc(ResourceStore store) {
        @GetMapping("/responses")
        ResponseEntity<Resource> download() {
            return ResourceResponses.inline(store, FILE);
        }
    }

    /** As the manual has it: the look-up blocks, so it leaves the event loop. */
    @RestController
    record InWebFlux(ResourceStore store) {
        @GetMapping("/responses")
        Mono<ResponseEntity<Resource>> download() {
            return Mono.fromCallable(() -> ResourceResponses.inline(store, FILE))
                    .subscribeOn(Schedulers.boundedElastic());
        }
    }
}
