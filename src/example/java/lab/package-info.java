/** A lab's own inverse method, in a jar of its own. */
package lab;
