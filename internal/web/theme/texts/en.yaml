# The words of the pages. To add a language, copy this file to its code, as in
# de.yaml, translate it, and name it in pages.languages. Keep what is in braces.
site_name: Foreign eID
language: Language
accessibility: Accessibility statement
privacy: How your personal data is used
operated_by: "This login service is run by {operator}."
logging_in_to: You are logging in to
signing_for: A signature is requested by
message_from_service: Message from the service
cancel: Cancel
return_to_service: Return to the service

choose_title: Choose your country
choose_lead: Choose the country that issued your eID.
choose_lead_signing: To sign, first identify yourself. Choose the country that issued your eID.
ping: This is a test of the connection. Nobody will be logged in.
search: Search for a country
no_match: No country matches your search.
last_used: Last used
no_countries: No country is available right now.
declined: That country can't be used for this login.
fell_short: "{country} could not identify you at the level of assurance that this service needs. Try another eID, or return to the service."
gave_up: "You cancelled in {country}. Choose again, or return to the service."
pending: "Your identity is still being verified in {country}. Come back when that is done, or try another eID."
level_too_low: Does not offer the level of assurance that this service needs
not_served: Not available for this service
out_of_order: Not available right now
test_country: Test country

register_in: "No eID yet? Register in {country}"
provider_title: Choose your identity provider
provider_lead: "These providers in {country} can identify you for this service."
provider_log_in: Log in
provider_register: Register
other_country: Choose another country

method_title: How do you want to identify yourself?
method_lead: "{country} has two ways. If you have used this service before, choose the same way as then."
method_eid: National eID
method_wallet: EU Digital Identity Wallet
wallet_warning: With the wallet, the service may see you as a new user, and not find the account that you use with your national eID.
wallet_title: Open your identity wallet
wallet_lead: The wallet app shows which details the service asks for, and you decide there. You then come back to this browser.
wallet_open: Open the wallet
wallet_same_device: If nothing opens, start again from the service on the device that has your wallet app.
wallet_retry: The browser got no answer from a wallet. Press the button again to open a wallet app on this device.
wallet_other_way: Choose another way
wallet_declined: Your wallet shared no details. Try again, or choose another way.
wallet_no_number: Your wallet gave no personal number, so the service can't tell you apart from others with the same name. Use your national eID instead.
wallet_incomplete: The service needs your name in Latin letters and your full date of birth, and your wallet did not give both. Use your national eID instead.
wallet_other_country: The identity in your wallet is from another country than the one that you chose. Choose the country that issued it.
wallet_revoked: The identity in your wallet is no longer valid. Contact the authority that issued it, or use your national eID.
wallet_unchecked: We could not check that the identity in your wallet is valid. Try again later, or use your national eID.

identified_as: Identified as
consent_title: Share your Swedish identity number?
consent_lead: Your eID is linked to a Swedish personal identity number or coordination number. The service asks for that number.
consent_optional: If you don't share it, you go on without it.
consent_required: The service requires the number. If you don't share it, you can't go on.
consent_accept: Share the number
consent_decline: Don't share

number_title: Do you have a Swedish identity number?
number_lead: The service asks for it. If you enter it, what your eID says about you is sent to a Swedish register. If they agree, the number is linked to your eID and shared with the service.
number_label: Personal identity number or coordination number (YYYYMMDD-NNNN)
number_accept: Link and share the number
number_decline: Go on without it
not_a_number: That is not a valid number. Check the digits.
number_not_bound: The number could not be linked to your eID. You have three attempts a day.

attribute_title: Help the service find you
attribute_lead: The service needs one more detail to tell which of its users you are.
attribute_decline: I don't have one

sign_title: Review and sign
sign_lead: Read this before you sign.
sign_lead_no_message: You are about to sign what the service showed you.
sign_documents: "Documents to sign: {count}"
sign_accept: Sign
sign_decline: Don't sign

to_country: "Taking you to {country}"
to_service: Taking you back to the service
hand_over_lead: If nothing happens, press Continue.
continue: Continue

bad_request_title: The login can't start
bad_request_advice: There is a fault in the request. Contact the service that you came from if it happens again.
no_login_title: This login has ended
no_login_advice: It has been completed, or has timed out. Go back to the service and start again. Use the same browser all the way, with cookies allowed.
failed_title: You could not be logged in
failed_signing_title: Nothing was signed
failed_advice: Go back to the service and try again.
another_person_advice: The service expected another person. Try again with the eID that you used there.
not_identified_advice: Your country could not confirm who you are. Try again. If it fails again, contact the issuer of your eID.
not_shared_advice: The details that the service needs were not shared. Start again, and agree to share them when your country asks.
level_advice: The service needs a higher level of assurance than your eID or your country offers. Try another eID, or ask the service for another way to log in.
country_advice: The country can't be used for this login right now. Try again later, or ask the service for another way to log in.
no_match_advice: You were identified, but the service could not tell which of its users you are. Contact the service.
number_advice: The service requires a Swedish identity number, and none was shared. Ask the service for another way to log in.
unavailable_title: Login is not available right now
unavailable_advice: Wait a moment and try again.
not_found_title: There is no such page
not_found_advice: To log in, start from the service that you want to use.
contact_service: "For help with your case, contact {service}."
contact_operator: "If the fault stays, write to {address}, and quote the reference."
details: Technical details
reference: Reference
