# An example only. Take the real rules from the federation operator: another
# algorithm can give a person another prid.
policy:
  NO: {algorithm: default-eIDAS, persistenceClass: A}
  DK: {algorithm: default-eIDAS, persistenceClass: A}
  AT: {algorithm: special-characters-eIDAS, persistenceClass: A}
  FR: {algorithm: colresist-eIDAS, persistenceClass: B}
