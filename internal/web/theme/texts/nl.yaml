# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Buitenlandse eID
language: Taal
accessibility: Toegankelijkheidsverklaring
privacy: Hoe uw persoonsgegevens worden gebruikt
operated_by: "Deze inlogdienst wordt beheerd door: {operator}."
logging_in_to: U logt in bij
signing_for: Een handtekening wordt gevraagd door
message_from_service: Bericht van de dienst
cancel: Annuleren
return_to_service: Terug naar de dienst

choose_title: Kies uw land
choose_lead: Kies het land dat uw eID heeft uitgegeven.
choose_lead_signing: Om te ondertekenen, moet u zich eerst identificeren. Kies het land dat uw eID heeft uitgegeven.
ping: Dit is een test van de verbinding. Er wordt niemand ingelogd.
search: Zoek een land
no_match: Er is geen land gevonden voor uw zoekopdracht.
last_used: Laatst gebruikt
no_countries: Er is op dit moment geen land beschikbaar.
declined: Dat land kan niet worden gebruikt om hier in te loggen.
fell_short: "Het gekozen land ({country}) kon u niet identificeren op het betrouwbaarheidsniveau dat deze dienst vereist. Probeer een andere eID of ga terug naar de dienst."
gave_up: "U hebt geannuleerd in het gekozen land ({country}). Kies opnieuw of ga terug naar de dienst."
pending: "Uw identiteit wordt nog gecontroleerd in het gekozen land ({country}). Kom terug als dat klaar is of probeer een andere eID."
level_too_low: Biedt niet het betrouwbaarheidsniveau dat deze dienst vereist
not_served: Niet beschikbaar voor deze dienst
out_of_order: Op dit moment niet beschikbaar
test_country: Testland

register_in: "Nog geen eID? Registreer u ({country})"
provider_title: Kies uw identiteitsaanbieder
provider_lead: "Deze aanbieders in het gekozen land ({country}) kunnen u voor deze dienst identificeren."
provider_log_in: Inloggen
provider_register: Registreren
other_country: Kies een ander land

method_title: Hoe wilt u zich identificeren?
method_lead: "Het gekozen land ({country}) biedt twee manieren. Hebt u deze dienst eerder gebruikt? Kies dan dezelfde manier als toen."
method_eid: Nationale eID
method_wallet: Europese portemonnee voor digitale identiteit
wallet_warning: Met de portemonnee ziet de dienst u mogelijk als een nieuwe gebruiker en vindt dan niet het account dat u met uw nationale eID gebruikt.
wallet_title: "Open uw identiteits\u00ADportemonnee"
wallet_lead: De portemonnee-app toont om welke gegevens de dienst vraagt. U beslist in de app. Daarna komt u terug in deze browser.
wallet_open: Portemonnee openen
wallet_same_device: Wordt er niets geopend? Begin dan opnieuw bij de dienst op het apparaat waarop uw portemonnee-app staat.
wallet_retry: De browser kreeg geen antwoord van een portemonnee. Druk nogmaals op de knop om een portemonnee-app op dit apparaat te openen.
wallet_other_way: Kies een andere manier
wallet_declined: Uw portemonnee heeft geen gegevens gedeeld. Probeer het opnieuw of kies een andere manier.
wallet_no_number: Uw portemonnee heeft geen persoonlijk identificatienummer doorgegeven. De dienst kan u daardoor niet onderscheiden van anderen met dezelfde naam. Gebruik in plaats daarvan uw nationale eID.
wallet_incomplete: De dienst heeft uw naam in Latijnse letters en uw volledige geboortedatum nodig. Uw portemonnee heeft die niet allebei doorgegeven. Gebruik in plaats daarvan uw nationale eID.
wallet_other_country: De identiteit in uw portemonnee komt uit een ander land dan u hebt gekozen. Kies het land dat deze heeft uitgegeven.
wallet_revoked: De identiteit in uw portemonnee is niet meer geldig. Neem contact op met de instantie die deze heeft uitgegeven of gebruik uw nationale eID.
wallet_unchecked: We konden niet controleren of de identiteit in uw portemonnee geldig is. Probeer het later opnieuw of gebruik uw nationale eID.

identified_as: Geïdentificeerd als
consent_title: Uw Zweedse identiteitsnummer delen?
consent_lead: Uw eID is gekoppeld aan een Zweeds persoonsnummer of coördinatienummer. De dienst vraagt om dat nummer.
consent_optional: Als u het niet deelt, gaat u verder zonder het nummer.
consent_required: De dienst vereist het nummer. Als u het niet deelt, kunt u niet verder.
consent_accept: Nummer delen
consent_decline: Niet delen

number_title: Hebt u een Zweeds identiteitsnummer?
number_lead: De dienst vraagt erom. Als u het invult, worden de gegevens uit uw eID naar een Zweeds register gestuurd. Als de gegevens overeenkomen, wordt het nummer aan uw eID gekoppeld en met de dienst gedeeld.
number_label: Persoonsnummer of coördinatienummer (JJJJMMDD-NNNN)
number_accept: Nummer koppelen en delen
number_decline: Doorgaan zonder nummer
not_a_number: Dit is geen geldig nummer. Controleer de cijfers.
number_not_bound: Het nummer kon niet aan uw eID worden gekoppeld. U hebt drie pogingen per dag.

attribute_title: Help de dienst u te vinden
attribute_lead: De dienst heeft nog één gegeven nodig om te bepalen welke gebruiker u bent.
attribute_decline: Dat heb ik niet

sign_title: Controleren en ondertekenen
sign_lead: Lees dit voordat u ondertekent.
sign_lead_no_message: U gaat ondertekenen wat de dienst u heeft getoond.
sign_documents: "Te ondertekenen documenten: {count}"
sign_accept: Ondertekenen
sign_decline: Niet ondertekenen

to_country: "U wordt doorgestuurd: {country}"
to_service: U gaat terug naar de dienst
hand_over_lead: Gebeurt er niets? Druk dan op Doorgaan.
continue: Doorgaan

bad_request_title: Het inloggen kan niet starten
bad_request_advice: Er zit een fout in het verzoek. Gebeurt dit opnieuw? Neem dan contact op met de dienst waar u vandaan kwam.
no_login_title: Deze inlogsessie is beëindigd
no_login_advice: De sessie is afgerond of verlopen. Ga terug naar de dienst en begin opnieuw. Gebruik steeds dezelfde browser en sta cookies toe.
failed_title: Inloggen is niet gelukt
failed_signing_title: Er is niets ondertekend
failed_advice: Ga terug naar de dienst en probeer het opnieuw.
another_person_advice: De dienst verwachtte een andere persoon. Probeer het opnieuw met de eID die u daar hebt gebruikt.
not_identified_advice: Uw land kon niet bevestigen wie u bent. Probeer het opnieuw. Lukt het weer niet? Neem dan contact op met de uitgever van uw eID.
not_shared_advice: De gegevens die de dienst nodig heeft, zijn niet gedeeld. Begin opnieuw en geef toestemming om ze te delen als uw land daarom vraagt.
level_advice: De dienst vereist een hoger betrouwbaarheidsniveau dan uw eID of uw land biedt. Probeer een andere eID of vraag de dienst naar een andere manier om in te loggen.
country_advice: Het land kan op dit moment niet worden gebruikt om hier in te loggen. Probeer het later opnieuw of vraag de dienst naar een andere manier om in te loggen.
no_match_advice: U bent geïdentificeerd, maar de dienst kon niet bepalen welke gebruiker u bent. Neem contact op met de dienst.
number_advice: De dienst vereist een Zweeds identiteitsnummer, maar dat is niet gedeeld. Vraag de dienst naar een andere manier om in te loggen.
unavailable_title: Inloggen is op dit moment niet mogelijk
unavailable_advice: Wacht even en probeer het opnieuw.
not_found_title: Deze pagina bestaat niet
not_found_advice: Om in te loggen, begint u bij de dienst die u wilt gebruiken.
contact_service: "Neem voor hulp bij uw zaak contact op met: {service}."
contact_operator: "Blijft de fout optreden? Schrijf dan naar {address} en vermeld het kenmerk."
details: Technische gegevens
reference: Kenmerk
