/**
 * Loads connectors that are written against the public interface, and fits them to the engine's.
 */
package dev.millrace.runtime.internal.connector.plugin;
