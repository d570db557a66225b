# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Strani eID
language: Jezik
accessibility: Izjava o pristupačnosti
privacy: Kako se upotrebljavaju vaši osobni podaci
operated_by: "Ovom uslugom prijave upravlja: {operator}."
logging_in_to: Prijavljujete se na uslugu
signing_for: Potpis traži
message_from_service: Poruka usluge
cancel: Odustani
return_to_service: Natrag na uslugu

choose_title: Odaberite svoju državu
choose_lead: Odaberite državu koja je izdala vaše sredstvo elektroničke identifikacije (eID).
choose_lead_signing: Prije potpisivanja potvrdite svoj identitet. Odaberite državu koja je izdala vaš eID.
ping: Ovo je provjera veze. Nitko neće biti prijavljen.
search: Potražite državu
no_match: Nijedna država ne odgovara pretraživanju.
last_used: Posljednje korišteno
no_countries: Trenutačno nije dostupna nijedna država.
declined: Tu državu nije moguće upotrijebiti za ovu prijavu.
fell_short: "Odabrana država ({country}) nije mogla potvrditi vaš identitet na razini osiguranja identiteta koju ova usluga zahtijeva. Pokušajte s drugim eID-om ili se vratite na uslugu."
gave_up: "Odustali ste od postupka u odabranoj državi ({country}). Odaberite ponovno ili se vratite na uslugu."
pending: "Provjera vašeg identiteta u odabranoj državi ({country}) još traje. Vratite se kada završi ili pokušajte s drugim eID-om."
level_too_low: Ne nudi razinu osiguranja identiteta koju ova usluga zahtijeva
not_served: Nije dostupno za ovu uslugu
out_of_order: Trenutačno nije dostupno
test_country: Testna država

register_in: "Još nemate eID? Registrirajte se ({country})"
provider_title: Odaberite pružatelja identiteta
provider_lead: "Ovi pružatelji u odabranoj državi ({country}) mogu potvrditi vaš identitet za ovu uslugu."
provider_log_in: Prijavi se
provider_register: Registriraj se
other_country: Odaberi drugu državu

method_title: Kako želite potvrditi svoj identitet?
method_lead: "Odabrana država ({country}) nudi dva načina. Ako ste se već koristili ovom uslugom, odaberite isti način kao tada."
method_eid: Nacionalni eID
method_wallet: Europska lisnica za digitalni identitet
wallet_warning: Ako upotrijebite lisnicu, usluga vas može smatrati novim korisnikom i možda neće pronaći račun kojim se koristite uz nacionalni eID.
wallet_title: Otvorite svoju lisnicu za identitet
wallet_lead: Aplikacija lisnice prikazuje koje podatke usluga traži i u njoj donosite odluku. Zatim se vraćate u ovaj preglednik.
wallet_open: Otvori lisnicu
wallet_same_device: Ako se ništa ne otvori, počnite ponovno sa stranice usluge na uređaju na kojem imate aplikaciju lisnice.
wallet_retry: Preglednik nije dobio odgovor lisnice. Ponovno pritisnite gumb kako biste otvorili aplikaciju lisnice na ovom uređaju.
wallet_other_way: Odaberi drugi način
wallet_declined: Vaša lisnica nije podijelila nikakve podatke. Pokušajte ponovno ili odaberite drugi način.
wallet_no_number: Vaša lisnica nije dostavila osobni identifikacijski broj pa vas usluga ne može razlikovati od drugih osoba istog imena. Umjesto nje upotrijebite nacionalni eID.
wallet_incomplete: Usluga treba vaše ime i prezime na latinici te potpun datum rođenja, a lisnica nije dostavila sve te podatke. Umjesto nje upotrijebite nacionalni eID.
wallet_other_country: Identitet u vašoj lisnici nije iz države koju ste odabrali. Odaberite državu koja ga je izdala.
wallet_revoked: Identitet u vašoj lisnici više nije valjan. Obratite se tijelu koje ga je izdalo ili upotrijebite nacionalni eID.
wallet_unchecked: Nismo mogli provjeriti je li identitet u vašoj lisnici valjan. Pokušajte poslije ili upotrijebite nacionalni eID.

identified_as: Potvrđeni identitet
consent_title: Želite li podijeliti svoj švedski identifikacijski broj?
consent_lead: Vaš eID povezan je sa švedskim osobnim identifikacijskim brojem ili koordinacijskim brojem. Usluga traži taj broj.
consent_optional: Ako ga ne podijelite, nastavljate bez njega.
consent_required: Usluga zahtijeva taj broj. Ako ga ne podijelite, ne možete nastaviti.
consent_accept: Podijeli broj
consent_decline: Nemoj dijeliti

number_title: Imate li švedski identifikacijski broj?
number_lead: Usluga traži taj broj. Ako ga unesete, podaci o vama iz eID-a šalju se u švedski registar. Ako se podaci podudaraju, broj se povezuje s vašim eID-om i dijeli s uslugom.
number_label: Švedski osobni identifikacijski broj ili koordinacijski broj (GGGGMMDD-NNNN)
number_accept: Poveži i podijeli broj
number_decline: Nastavi bez broja
not_a_number: Broj nije valjan. Provjerite znamenke.
number_not_bound: Broj nije bilo moguće povezati s vašim eID-om. Imate tri pokušaja dnevno.

attribute_title: Pomozite usluzi da vas pronađe
attribute_lead: Usluga treba još jedan podatak kako bi vas prepoznala među svojim korisnicima.
attribute_decline: Nemam taj podatak

sign_title: Pregledajte i potpišite
sign_lead: Pročitajte ovo prije potpisivanja.
sign_lead_no_message: Potpisat ćete ono što vam je usluga prikazala.
sign_documents: "Dokumenti za potpisivanje: {count}"
sign_accept: Potpiši
sign_decline: Nemoj potpisati

to_country: "Preusmjeravamo vas u odabranu državu ({country})"
to_service: Vraćamo vas na uslugu
hand_over_lead: Ako se ništa ne dogodi, pritisnite Nastavi.
continue: Nastavi

bad_request_title: Prijavu nije moguće započeti
bad_request_advice: U zahtjevu postoji pogreška. Ako se to ponovi, obratite se usluzi s koje ste došli.
no_login_title: Ova je prijava završila
no_login_advice: Već je dovršena ili je isteklo vrijeme. Vratite se na uslugu i počnite ponovno. Cijelo vrijeme upotrebljavajte isti preglednik s dopuštenim kolačićima.
failed_title: Prijava nije uspjela
failed_signing_title: Ništa nije potpisano
failed_advice: Vratite se na uslugu i pokušajte ponovno.
another_person_advice: Usluga je očekivala drugu osobu. Pokušajte ponovno s eID-om koji ste ondje upotrijebili.
not_identified_advice: Vaša država nije mogla potvrditi vaš identitet. Pokušajte ponovno. Ako opet ne uspije, obratite se izdavatelju svojeg eID-a.
not_shared_advice: Podaci koje usluga treba nisu podijeljeni. Počnite ponovno i pristanite na njihovo dijeljenje kada vaša država to zatraži.
level_advice: Usluga zahtijeva višu razinu osiguranja identiteta od one koju nudi vaš eID ili vaša država. Pokušajte s drugim eID-om ili od pružatelja usluge zatražite drugi način prijave.
country_advice: Tu državu trenutačno nije moguće upotrijebiti za ovu prijavu. Pokušajte poslije ili od pružatelja usluge zatražite drugi način prijave.
no_match_advice: Vaš je identitet potvrđen, ali vas usluga nije mogla prepoznati među svojim korisnicima. Obratite se pružatelju usluge.
number_advice: Usluga zahtijeva švedski identifikacijski broj, a on nije podijeljen. Od pružatelja usluge zatražite drugi način prijave.
unavailable_title: Prijava trenutačno nije dostupna
unavailable_advice: Pričekajte trenutak i pokušajte ponovno.
not_found_title: Ta stranica ne postoji
not_found_advice: Za prijavu krenite od usluge kojom se želite koristiti.
contact_service: "Pomoć u vezi sa svojim predmetom potražite ovdje: {service}."
contact_operator: "Ako pogreška potraje, pišite na adresu {address} i navedite referentnu oznaku."
details: Tehničke pojedinosti
reference: Referentna oznaka
