/** Finds a table's connector by its name. Uses every connector. */
package dev.millrace.runtime.internal.connector.known;
