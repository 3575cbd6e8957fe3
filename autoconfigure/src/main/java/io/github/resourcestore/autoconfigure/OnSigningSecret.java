package io.github.resourcestore.autoconfigure;

import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/** An empty secret is none, so that {@code ${SECRET:}} can leave signing off. */
final class OnSigningSecret implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return isSetIn(context.getEnvironment());
    }

    static boolean isSetIn(Environment environment) {
        return StringUtils.hasText(environment.getProperty(SigningProperties.SECRET));
    }
}
