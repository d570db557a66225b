// Package version holds the release number.
package version

// Number is major.minor.patch, the form that eIDAS metadata wants.
const Number = "0.1.0"
