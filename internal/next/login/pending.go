package login

// OwnMatching names a service's own matching service, if it has one.
type OwnMatching struct{ Service string }

// Shortfall is why the user is asked to choose again.
type Shortfall string
