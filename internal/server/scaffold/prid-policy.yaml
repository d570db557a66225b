# The prid algorithm and persistence class of each country.
#
# Service providers key their accounts on the prid, and another algorithm can
# give a person another prid. Settle a country's rule before its first login,
# and take the rules over unchanged from any connector that this one replaces.
#
# algorithm: default-eIDAS, colresist-eIDAS, special-characters-eIDAS (for
#   case-sensitive identifiers, such as base64) or test-eIDAS
# persistenceClass: A (for life), B (survives a new eID) or C (no promise)
policy:
  # Austria's identifiers are base64.
  AT: {algorithm: special-characters-eIDAS, persistenceClass: C}
  # NO: {algorithm: default-eIDAS, persistenceClass: A}
