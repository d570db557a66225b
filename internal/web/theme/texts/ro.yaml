# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID din străinătate
language: Limba
accessibility: Declarație de accesibilitate
privacy: Cum sunt folosite datele dumneavoastră personale
operated_by: "Administratorul acestui serviciu de autentificare: {operator}."
logging_in_to: Vă autentificați la
signing_for: Semnătura este solicitată de
message_from_service: Mesaj de la serviciu
cancel: Anulare
return_to_service: Înapoi la serviciu

choose_title: Alegeți țara
choose_lead: Alegeți țara care v-a emis identitatea electronică (eID).
choose_lead_signing: Pentru a semna, identificați-vă mai întâi. Alegeți țara care v-a emis identitatea electronică (eID).
ping: Acesta este un test al conexiunii. Nu se autentifică nimeni.
search: Căutați o țară
no_match: Nicio țară nu corespunde căutării.
last_used: Ultima alegere
no_countries: Momentan nu este disponibilă nicio țară.
declined: Această țară nu poate fi folosită pentru această autentificare.
fell_short: "Țara aleasă ({country}) nu v-a putut identifica la nivelul de asigurare cerut de acest serviciu. Încercați cu un alt eID sau reveniți la serviciu."
gave_up: "Ați anulat identificarea în țara aleasă ({country}). Alegeți din nou sau reveniți la serviciu."
pending: "Identitatea dumneavoastră este încă în curs de verificare în țara aleasă ({country}). Reveniți după încheierea verificării sau încercați cu un alt eID."
level_too_low: Nu oferă nivelul de asigurare cerut de acest serviciu
not_served: Nu este disponibilă pentru acest serviciu
out_of_order: Momentan nu este disponibilă
test_country: Țară de test

register_in: "Nu aveți încă un eID? Înregistrați-vă ({country})"
provider_title: Alegeți furnizorul de identitate
provider_lead: "Acești furnizori din țara aleasă ({country}) vă pot identifica pentru acest serviciu."
provider_log_in: Autentificare
provider_register: Înregistrare
other_country: Alegeți altă țară

method_title: Cum doriți să vă identificați?
method_lead: "Țara aleasă ({country}) oferă două metode. Dacă ați mai folosit acest serviciu, alegeți aceeași metodă ca atunci."
method_eid: eID național
method_wallet: Portofelul european pentru identitatea digitală
wallet_warning: Cu portofelul, este posibil ca serviciul să vă considere un utilizator nou și să nu găsească contul pe care îl folosiți cu eID-ul național.
wallet_title: Deschideți portofelul pentru identitate
wallet_lead: Aplicația de portofel arată ce date solicită serviciul, iar dumneavoastră decideți acolo. Apoi reveniți în acest browser.
wallet_open: Deschideți portofelul
wallet_same_device: Dacă nu se deschide nimic, începeți din nou de la serviciu, pe dispozitivul pe care aveți aplicația de portofel.
wallet_retry: Browserul nu a primit răspuns de la niciun portofel. Apăsați din nou butonul pentru a deschide o aplicație de portofel pe acest dispozitiv.
wallet_other_way: Alegeți altă metodă
wallet_declined: Portofelul dumneavoastră nu a transmis date. Încercați din nou sau alegeți altă metodă.
wallet_no_number: Portofelul nu a furnizat un număr personal de identificare, așa că serviciul nu vă poate deosebi de alte persoane cu același nume. Folosiți în schimb eID-ul național.
wallet_incomplete: Serviciul are nevoie de numele dumneavoastră cu litere latine și de data completă a nașterii, dar portofelul nu le-a furnizat pe amândouă. Folosiți în schimb eID-ul național.
wallet_other_country: Identitatea din portofel provine din altă țară decât cea pe care ați ales-o. Alegeți țara care a emis-o.
wallet_revoked: Identitatea din portofel nu mai este valabilă. Contactați autoritatea care a emis-o sau folosiți eID-ul național.
wallet_unchecked: Nu am putut verifica dacă identitatea din portofel este valabilă. Încercați mai târziu sau folosiți eID-ul național.

identified_as: V-ați identificat ca
consent_title: Transmiteți numărul dumneavoastră de identificare suedez?
consent_lead: eID-ul dumneavoastră este asociat unui număr personal de identificare sau unui număr de coordonare suedez. Serviciul solicită acest număr.
consent_optional: Dacă nu îl transmiteți, continuați fără el.
consent_required: Numărul este obligatoriu pentru serviciu. Dacă nu îl transmiteți, nu puteți continua.
consent_accept: Transmit numărul
consent_decline: Nu transmit

number_title: Aveți un număr de identificare suedez?
number_lead: Serviciul îl solicită. Dacă îl introduceți, datele despre dumneavoastră din eID sunt trimise unui registru suedez. Dacă datele corespund, numărul este asociat eID-ului dumneavoastră și transmis serviciului.
number_label: Număr personal de identificare sau număr de coordonare (AAAALLZZ-NNNN)
number_accept: Asociez și transmit numărul
number_decline: Continui fără număr
not_a_number: Numărul nu este valid. Verificați cifrele.
number_not_bound: Numărul nu a putut fi asociat eID-ului dumneavoastră. Aveți trei încercări pe zi.

attribute_title: Ajutați serviciul să vă găsească
attribute_lead: Serviciul are nevoie de încă o informație pentru a vă recunoaște printre utilizatorii săi.
attribute_decline: Nu am această informație

sign_title: Verificați și semnați
sign_lead: Citiți acest text înainte de a semna.
sign_lead_no_message: Urmează să semnați ceea ce v-a afișat serviciul.
sign_documents: "Documente de semnat: {count}"
sign_accept: Semnez
sign_decline: Nu semnez

to_country: "Vă redirecționăm către țara aleasă ({country})"
to_service: Vă redirecționăm înapoi la serviciu
hand_over_lead: Dacă nu se întâmplă nimic, apăsați Continuare.
continue: Continuare

bad_request_title: Autentificarea nu poate începe
bad_request_advice: Cererea conține o eroare. Dacă se repetă, contactați serviciul de la care ați venit.
no_login_title: Această autentificare s-a încheiat
no_login_advice: A fost finalizată sau a expirat. Reveniți la serviciu și începeți din nou. Folosiți același browser până la final și permiteți modulele cookie.
failed_title: Autentificarea nu a reușit
failed_signing_title: Nu s-a semnat nimic
failed_advice: Reveniți la serviciu și încercați din nou.
another_person_advice: Serviciul aștepta o altă persoană. Încercați din nou cu eID-ul pe care l-ați folosit acolo.
not_identified_advice: Țara dumneavoastră nu v-a putut confirma identitatea. Încercați din nou. Dacă tot nu reușiți, contactați emitentul eID-ului.
not_shared_advice: Datele de care are nevoie serviciul nu au fost transmise. Începeți din nou și acceptați transmiterea lor când țara dumneavoastră vă cere acordul.
level_advice: Serviciul cere un nivel de asigurare mai ridicat decât cel oferit de eID-ul sau de țara dumneavoastră. Încercați cu un alt eID sau cereți serviciului o altă metodă de autentificare.
country_advice: Momentan țara nu poate fi folosită pentru această autentificare. Încercați mai târziu sau cereți serviciului o altă metodă de autentificare.
no_match_advice: Identitatea v-a fost confirmată, dar serviciul nu v-a putut recunoaște printre utilizatorii săi. Contactați serviciul.
number_advice: Serviciul necesită un număr de identificare suedez, dar nu a fost transmis niciunul. Cereți serviciului o altă metodă de autentificare.
unavailable_title: Autentificarea nu este disponibilă momentan
unavailable_advice: Așteptați puțin și încercați din nou.
not_found_title: Această pagină nu există
not_found_advice: Pentru a vă autentifica, începeți de la serviciul pe care doriți să îl folosiți.
contact_service: "Pentru ajutor privind dosarul dumneavoastră, contactați serviciul ({service})."
contact_operator: "Dacă eroarea persistă, scrieți la {address} și menționați codul de referință."
details: Detalii tehnice
reference: Cod de referință
