<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.resourcestore</groupId>
    <artifactId>resource-store-build</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>resource-store-integration-tests</artifactId>
  <description>Tests that need other processes: crashes, races, S3Proxy, real jars and outside projects.</description>

  <properties>
    <module.name>io.github.resourcestore.testbed</module.name>
    <downloads>300</downloads>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <japicmp.skip>true</japicmp.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.resourcestore</groupId>
      <artifactId>resource-store-spring-boot-starter-s3</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.resourcestore</groupId>
      <artifactId>resource-store-spring-boot-starter-test</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- Only so that the sample's executable jar is built first. -->
    <dependency>
      <groupId>io.github.resourcestore</groupId>
      <artifactId>resource-store-sample-app</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>s3proxy</id>
            <phase>package</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.gaul</groupId>
                  <artifactId>s3proxy</artifactId>
                  <version>4.1.0</version>
                  <classifier>jar-with-dependencies</classifier>
                  <outputDirectory>${project.build.directory}</outputDirectory>
                  <destFileName>s3proxy.jar</destFileName>
                </artifactItem>
                <artifactItem>
                  <groupId>org.jacoco</groupId>
                  <artifactId>org.jacoco.agent</artifactId>
                  <version>0.8.16</version>
                  <classifier>runtime</classifier>
                  <outputDirectory>${project.build.directory}</outputDirectory>
                  <destFileName>jacoco.jar</destFileName>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <!-- .ci/test-on-ceph runs these. -->
          <excludes>
            <exclude>**/Ceph*</exclude>
          </excludes>
          <forkCount>2</forkCount>
          <!-- These hash much, which needs the optimising compiler. -->
          <argLine>-XX:+UseSerialGC</argLine>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
          <systemPropertyVariables>
            <aws.disableEc2Metadata>true</aws.disableEc2Metadata>
            <jacoco.jar>${project.build.directory}/jacoco.jar</jacoco.jar>
            <s3proxy.jar>${project.build.directory}/s3proxy.jar</s3proxy.jar>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <!-- Builds src/it/boot-3 and boot-4 against the jars of this build, in a repository of their own. -->
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.10.1</version>
        <configuration>
          <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
          <localRepositoryPath>${project.build.directory}/it-repository</localRepositoryPath>
          <scope>test</scope>
          <goals>
            <goal>test</goal>
          </goals>
          <properties>
            <!-- What the developer's repository has is read from there, and not downloaded again. -->
            <maven.repo.local.tail>${settings.localRepository}</maven.repo.local.tail>
            <downloads>${downloads}</downloads>
          </properties>
          <parallelThreads>2</parallelThreads>
          <timeoutInSeconds>900</timeoutInSeconds>
          <streamLogsOnFailures>true</streamLogsOnFailures>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>install</goal>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
