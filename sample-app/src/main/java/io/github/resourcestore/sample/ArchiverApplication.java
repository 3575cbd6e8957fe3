package io.github.resourcestore.sample;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Archives the inbox and exits or, with the {@code serve} profile, serves documents over HTTP. */
@SpringBootApplication(proxyBeanMethods = false)
public class ArchiverApplication {

    public static void main(String[] args) {
        ConfigurableApplicationContext context = SpringApplication.run(ArchiverApplication.class, args);
        if (!context.getEnvironment().matchesProfiles("serve")) {
            System.exit(SpringApplication.exit(context));
        }
    }
}
