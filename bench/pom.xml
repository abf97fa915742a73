<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dgmtap</groupId>
    <artifactId>dgmtap</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dgmtap-bench</artifactId>
  <description>Benchmarks, the soak and the fuzz targets. They are not part of the product.</description>

  <properties>
    <argLine>${test.options}</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-dissector</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-description</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-proxy</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-reference</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
