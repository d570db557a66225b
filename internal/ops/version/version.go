// Package version holds the release number, which the status, our metadata and "connector version" show.
package version

// Number is major.minor.patch, the form that eIDAS metadata wants.
const Number = "0.1.0"
