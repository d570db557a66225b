# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Udenlandsk eID
language: Sprog
accessibility: Tilgængelighedserklæring
privacy: Sådan bruges dine personoplysninger
operated_by: "Denne logintjeneste drives af: {operator}."
logging_in_to: Du logger ind på
signing_for: Anmodningen om underskrift kommer fra
message_from_service: Besked fra tjenesten
cancel: Afbryd
return_to_service: Tilbage til tjenesten

choose_title: Vælg dit land
choose_lead: Vælg det land, der har udstedt dit eID.
choose_lead_signing: For at underskrive skal du først identificere dig. Vælg det land, der har udstedt dit eID.
ping: Dette er en test af forbindelsen. Ingen bliver logget ind.
search: Søg efter et land
no_match: Ingen lande matcher din søgning.
last_used: Senest brugt
no_countries: Ingen lande er tilgængelige lige nu.
declined: Det land kan ikke bruges til dette login.
fell_short: "Det valgte land ({country}) kunne ikke identificere dig på det sikringsniveau, som tjenesten kræver. Prøv et andet eID, eller gå tilbage til tjenesten."
gave_up: "Du afbrød i det valgte land ({country}). Vælg igen, eller gå tilbage til tjenesten."
pending: "Din identitet er stadig ved at blive kontrolleret i det valgte land ({country}). Kom tilbage, når det er gjort, eller prøv et andet eID."
level_too_low: Tilbyder ikke det sikringsniveau, som tjenesten kræver
not_served: Ikke tilgængeligt for denne tjeneste
out_of_order: Ikke tilgængeligt lige nu
test_country: Testland

register_in: "Har du endnu ikke et eID? Registrer dig ({country})"
provider_title: Vælg din identitetsudbyder
provider_lead: "Disse udbydere i det valgte land ({country}) kan identificere dig over for tjenesten."
provider_log_in: Log ind
provider_register: Registrer dig
other_country: Vælg et andet land

method_title: Hvordan vil du identificere dig?
method_lead: "Det valgte land ({country}) tilbyder to måder. Hvis du har brugt tjenesten før, skal du vælge samme måde som dengang."
method_eid: Nationalt eID
method_wallet: Europæisk digital identitetstegnebog
wallet_warning: Med tegnebogen ser tjenesten dig måske som en ny bruger og finder ikke den konto, du bruger med dit nationale eID.
wallet_title: Åbn din identitetstegnebog
wallet_lead: Tegnebogsappen viser, hvilke oplysninger tjenesten beder om, og du træffer dit valg dér. Derefter kommer du tilbage til denne browser.
wallet_open: Åbn tegnebogen
wallet_same_device: Hvis intet åbnes, skal du starte forfra fra tjenesten på den enhed, hvor du har din tegnebogsapp.
wallet_retry: Browseren fik ikke svar fra en tegnebog. Tryk på knappen igen for at åbne en tegnebogsapp på denne enhed.
wallet_other_way: Vælg en anden måde
wallet_declined: Din tegnebog delte ingen oplysninger. Prøv igen, eller vælg en anden måde.
wallet_no_number: Din tegnebog oplyste ikke noget personligt identifikationsnummer, så tjenesten kan ikke skelne dig fra andre med samme navn. Brug dit nationale eID i stedet.
wallet_incomplete: Tjenesten skal bruge dit navn med latinske bogstaver og din fulde fødselsdato, og din tegnebog oplyste ikke begge dele. Brug dit nationale eID i stedet.
wallet_other_country: Identiteten i din tegnebog er fra et andet land end det, du valgte. Vælg det land, der har udstedt den.
wallet_revoked: Identiteten i din tegnebog er ikke længere gyldig. Kontakt den myndighed, der har udstedt den, eller brug dit nationale eID.
wallet_unchecked: Vi kunne ikke kontrollere, om identiteten i din tegnebog er gyldig. Prøv igen senere, eller brug dit nationale eID.

identified_as: Identificeret som
consent_title: Vil du dele dit svenske identitetsnummer?
consent_lead: Dit eID er knyttet til et svensk personnummer eller samordningsnummer. Tjenesten beder om det nummer.
consent_optional: Hvis du ikke deler det, fortsætter du uden det.
consent_required: Tjenesten kræver nummeret. Hvis du ikke deler det, kan du ikke fortsætte.
consent_accept: Del nummeret
consent_decline: Del ikke

number_title: Har du et svensk identitetsnummer?
number_lead: Tjenesten beder om det. Hvis du indtaster det, sendes oplysningerne om dig fra dit eID til et svensk register. Hvis oplysningerne stemmer overens, knyttes nummeret til dit eID og deles med tjenesten.
number_label: Svensk personnummer eller samordningsnummer (ÅÅÅÅMMDD-NNNN)
number_accept: Tilknyt og del nummeret
number_decline: Fortsæt uden nummer
not_a_number: Nummeret er ikke gyldigt. Kontrollér cifrene.
number_not_bound: Nummeret kunne ikke knyttes til dit eID. Du har tre forsøg i døgnet.

attribute_title: Hjælp tjenesten med at finde dig
attribute_lead: Tjenesten skal bruge én oplysning mere for at afgøre, hvem af dens brugere du er.
attribute_decline: Det har jeg ikke

sign_title: Gennemse og underskriv
sign_lead: Læs dette, før du underskriver.
sign_lead_no_message: Du skal til at underskrive det, som tjenesten viste dig.
sign_documents: "Dokumenter til underskrift: {count}"
sign_accept: Underskriv
sign_decline: Underskriv ikke

to_country: "Du sendes videre: {country}"
to_service: Du sendes tilbage til tjenesten
hand_over_lead: Tryk på Fortsæt, hvis der ikke sker noget.
continue: Fortsæt

bad_request_title: Login kan ikke startes
bad_request_advice: Der er en fejl i anmodningen. Kontakt den tjeneste, du kom fra, hvis det sker igen.
no_login_title: Dette login er afsluttet
no_login_advice: Det er gennemført, eller tiden er udløbet. Gå tilbage til tjenesten, og start forfra. Brug samme browser hele vejen, og tillad cookies.
failed_title: Du kunne ikke logges ind
failed_signing_title: Intet blev underskrevet
failed_advice: Gå tilbage til tjenesten, og prøv igen.
another_person_advice: Tjenesten forventede en anden person. Prøv igen med det eID, du brugte dér.
not_identified_advice: Dit land kunne ikke bekræfte, hvem du er. Prøv igen. Kontakt udstederen af dit eID, hvis det mislykkes igen.
not_shared_advice: De oplysninger, som tjenesten skal bruge, blev ikke delt. Start forfra, og sig ja til at dele dem, når dit land spørger.
level_advice: Tjenesten kræver et højere sikringsniveau, end dit eID eller dit land tilbyder. Prøv et andet eID, eller spørg tjenesten om en anden måde at logge ind på.
country_advice: Landet kan ikke bruges til dette login lige nu. Prøv igen senere, eller spørg tjenesten om en anden måde at logge ind på.
no_match_advice: Du blev identificeret, men tjenesten kunne ikke afgøre, hvem af dens brugere du er. Kontakt tjenesten.
number_advice: Tjenesten kræver et svensk identitetsnummer, men der blev ikke delt et sådant nummer. Spørg tjenesten om en anden måde at logge ind på.
unavailable_title: Det er ikke muligt at logge ind lige nu
unavailable_advice: Vent et øjeblik, og prøv igen.
not_found_title: Siden findes ikke
not_found_advice: For at logge ind skal du starte fra den tjeneste, du vil bruge.
contact_service: "Hvis du har brug for hjælp til din sag, kan du kontakte: {service}."
contact_operator: "Hvis fejlen fortsætter, kan du skrive til {address} og oplyse referencen."
details: Tekniske oplysninger
reference: Reference
